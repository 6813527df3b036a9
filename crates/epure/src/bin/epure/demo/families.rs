//! The families of curves in the notes on border following.

use epure::Error;
use epure::formula::Formula;
use epure::iso::Lines;
use epure::iso::implicit::Tracer;
use epure::pen::kurbo::Size;
use epure::render::Figure;
use epure::render::map::CurveLayer;

use super::Wall;
use super::equations::on_axes;

/// Curves that differ in one parameter.
struct Family {
    title: &'static str,
    equation: &'static str,
    parameter: &'static str,
    /// The first value, the step and the last value, in tenths.
    tenths: [i32; 3],
    /// Half the width of the window, which is four wide to three high.
    reach: f64,
}

const FAMILIES: [Family; 4] = [
    Family {
        title: "Folium: x³ + y³ = Axy",
        equation: "x^3 + y^3 = A x y",
        parameter: "A",
        tenths: [0, 250, 5250],
        reach: 400.0,
    },
    Family {
        title: "Elliptic curves: y² = x³ − 3x + b",
        equation: "y^2 = x^3 - 3x + b",
        parameter: "b",
        tenths: [-40, 10, 80],
        reach: 5.0,
    },
    Family {
        title: "2x(x² − b) = y(y² − 4)",
        equation: "2x (x^2 - b) = y (y^2 - 4)",
        parameter: "b",
        tenths: [0, 5, 50],
        reach: 5.0,
    },
    Family {
        title: "Hyperbolas of one focus; directrix y = mx",
        equation: "(x + 1)^2 + (y - 1)^2 = 2 (m x - y)^2 / (1 + m^2)",
        parameter: "m",
        tenths: [1, 1, 25],
        reach: 8.0,
    },
];

impl Family {
    fn window(&self) -> [[f64; 2]; 2] {
        [1.0, 0.75].map(|share| [-share * self.reach, share * self.reach])
    }

    /// Each curve with its label.
    fn trace(&self) -> Result<Vec<(String, Lines)>, Error> {
        let [first, step, last] = self.tenths;
        let [x, y] = self.window();
        let curve = |tenths: i32| {
            let value = f64::from(tenths) / 10.0;
            let formula = Formula::with_parameters(self.equation, &[(self.parameter, value)]);
            let lines = Tracer::new(x, y).trace(&formula?)?.lines().clone();
            let places = usize::from(step % 10 != 0);
            Ok((format!("{value:.places$}").replace('-', "−"), lines))
        };
        (first..=last).step_by(step as usize).map(curve).collect()
    }
}

pub fn curves(wall: &Wall) -> Result<(), Error> {
    let traced: Vec<_> = FAMILIES
        .iter()
        .map(Family::trace)
        .collect::<Result<_, _>>()?;
    let mut figure = Figure::new();
    for (family, curves) in FAMILIES.iter().zip(&traced) {
        let mut layer = CurveLayer::new();
        for (label, lines) in curves {
            layer = layer.with_curve(label, lines);
        }
        let [x, y] = family.window();
        let map = on_axes(family.title).with_zlabel(family.parameter);
        figure = figure.with_panel(map.with_window(x, y).with_layer(layer));
    }
    wall.hang(
        "Families of implicit curves",
        Size::new(250.0, 170.0),
        &figure,
    )
}
