//! The name and unit of a quantity, as a person would write them along an axis.

mod name;
mod unit;

use std::fmt;

/// A name and a unit out of a file, rewritten for a figure.
///
/// ```
/// use epure_formats::Label;
///
/// assert_eq!(Label::new("wind_speed", Some("m s-1")).to_string(), "Wind speed (m s⁻¹)");
/// assert_eq!(Label::new("temp_degC", None).to_string(), "Temperature (°C)");
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    name: String,
    unit: Option<String>,
}

impl Label {
    /// `unit` is one that the file gives apart from the name. The name itself may end in one, as
    /// in `speed [m/s]`, `p/bar` and `load_kN`.
    pub fn new(name: &str, unit: Option<&str>) -> Self {
        let name = Vec::from_iter(name.split_whitespace()).join(" ");
        let stated = unit.map(|it| unit::written(it, &name));
        let (stem, unit) = match (unit::split_off(&name), stated) {
            (Some((stem, own)), None) => (stem, unit::written(&own, stem)),
            (Some((stem, own)), Some(stated)) if unit::written(&own, stem) == stated => {
                (stem, stated)
            }
            (_, stated) => (&name[..], stated.flatten()),
        };
        Self {
            name: name::written(stem, unit.as_deref()),
            unit,
        }
    }

    /// The name alone.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The unit, in one spelling for all: `°C`, `kg m⁻³`. A pure number has none.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// A unit of length, pressure or duration as so many of `m`, `Pa` or `s`.
    pub fn in_base_unit(&self) -> Option<(f64, &'static str)> {
        Some(match self.unit()? {
            "m" => (1.0, "m"),
            "km" => (1e3, "m"),
            "cm" => (1e-2, "m"),
            "mm" => (1e-3, "m"),
            "µm" => (1e-6, "m"),
            "ft" => (0.3048, "m"),
            "usft" => (1200.0 / 3937.0, "m"),
            "Pa" => (1.0, "Pa"),
            "hPa" | "mbar" => (1e2, "Pa"),
            "kPa" => (1e3, "Pa"),
            "dbar" => (1e4, "Pa"),
            "bar" => (1e5, "Pa"),
            "MPa" => (1e6, "Pa"),
            "ms" => (1e-3, "s"),
            "s" => (1.0, "s"),
            "min" => (60.0, "s"),
            "h" | "hours" => (3600.0, "s"),
            "d" | "days" => (86_400.0, "s"),
            _ => return None,
        })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(unit) = &self.unit else {
            return f.write_str(&self.name);
        };
        // Brackets are kept for the unit, so a remark in them gets a comma instead.
        match self
            .name
            .strip_suffix(')')
            .and_then(|it| it.split_once(" ("))
        {
            Some((name, remark)) if !remark.contains(['(', ')']) => {
                write!(
                    f,
                    "{}, {remark} ({unit})",
                    name.trim_end_matches([':', ','])
                )
            }
            _ => write!(f, "{} ({unit})", self.name),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_written_with_symbols_and_raised_powers() {
        for (spellings, written) in [
            (
                "m/s|m s-1|m s**-1|m.s^-1|meters per second|m / sec",
                "m s⁻¹",
            ),
            ("W/m2/K|W/(m^2 K)|W m-2 K-1|W·m⁻²·K⁻¹", "W m⁻² K⁻¹"),
            ("degC|degrees_Celsius|deg C|degree_C|Celsius|℃", "°C"),
            ("degrees_north|degree_N|degreesN", "°N"),
            ("ug/m3|µg/m³|ug m-3", "µg m⁻³"),
            ("1/s|s-1|/s", "s⁻¹"),
            ("1e-3 kg/kg|10^-3 kg kg-1", "10⁻³ kg kg⁻¹"),
            ("m**2 s**-2|m2/s2", "m² s⁻²"),
            ("millibars|mbar|hPa", "hPa"),
            ("percent|%", "%"),
            ("PSS-78", "PSS-78"),
            ("mg/100 g", "mg/100 g"),
            ("days", "days"),
        ] {
            for spelling in spellings.split('|') {
                assert_eq!(
                    Label::new("q", Some(spelling)).unit(),
                    Some(written),
                    "{spelling}"
                );
            }
        }
    }

    #[test]
    fn names_are_spelled_out_and_symbols_are_left_alone() {
        for (name, unit, written) in [
            ("lat", Some("degrees_north"), "Latitude (°N)"),
            ("lev", Some("mbar"), "Pressure (hPa)"),
            ("TEMP", Some("C"), "Temperature (°C)"),
            ("charge", Some("C"), "Charge (C)"),
            ("bill_length_mm", None, "Bill length (mm)"),
            ("wind_m_s", None, "Wind (m s⁻¹)"),
            ("density_kg_m3", None, "Density (kg m⁻³)"),
            ("speed_m_per_s", None, "Speed (m s⁻¹)"),
            ("windSpeed [km/h]", None, "Wind speed (km h⁻¹)"),
            ("wind_ms", None, "Wind (m s⁻¹)"),
            ("delay_ms", None, "Delay (ms)"),
            ("speed_kmh", None, "Speed (km h⁻¹)"),
            ("torque_kN_m", None, "Torque (kN m)"),
            ("resistivity_ohm_m", None, "Resistivity (Ω m)"),
            ("resistivity_ohmm", None, "Resistivity (Ω m)"),
            ("rho_uOhm_cm", None, "ρ (µΩ cm)"),
            ("energy_kcal_mol", None, "Energy (kcal mol⁻¹)"),
            ("delay_ps", None, "Delay (ps)"),
            ("age_ka", None, "Age (ka)"),
            ("T_K", None, "T (K)"),
            ("olr", Some("W/m^2"), "OLR (W m⁻²)"),
            ("tas", Some("K"), "tas (K)"),
            ("doy", None, "Day of year"),
            ("level (mb)", None, "Pressure (hPa)"),
            ("memory (MB)", None, "Memory (MB)"),
            ("wind at 10 m", None, "Wind at 10 m"),
            ("co2_ppm", None, "CO₂ (ppm)"),
            ("p/bar", None, "p (bar)"),
            ("height (m)", Some("meters"), "Height (m)"),
            ("Wind (1987-89)", Some("m/s"), "Wind, 1987-89 (m s⁻¹)"),
            ("yield (corrected)", None, "Yield (corrected)"),
            ("salinity", Some("1"), "Salinity"),
            ("temp_min", None, "Temperature min"),
            ("flow_in", None, "Flow in"),
            ("v_s", None, "v_s"),
            ("pH", None, "pH"),
            ("dx", None, "dx"),
            ("x", Some("m"), "x (m)"),
        ] {
            assert_eq!(Label::new(name, unit).to_string(), written);
        }
    }
}
