//! Sets the pens' speeds in a plot that is otherwise sent as it is.

use super::instructions::instructions;

/// The plot with one speed for all pens, or one for each stall, in place of its own. Each is set
/// when its pen is fetched, which every model understands.
pub(super) fn with_speeds(plot: &[u8], speeds: &[f64]) -> Vec<u8> {
    let setting = |pen: usize| match (speeds, speeds.get(pen - 1)) {
        ([speed], _) | (_, Some(speed)) => format!("VS{speed};"),
        _ => "VS;".to_owned(),
    };
    let (mut out, mut pen) = (Vec::with_capacity(plot.len()), 1);
    let mut is_due = true;
    for instruction in instructions(plot) {
        match &instruction.mnemonic {
            b"IN" | b"DF" | b"BP" => is_due = true,
            b"SP" => {
                if let Some(number @ 1..) = instruction.whole_number() {
                    (pen, is_due) = (number, true);
                }
            }
            b"VS" | [0, 0] => {}
            _ if std::mem::take(&mut is_due) => {
                out.extend(instruction.lead());
                out.extend(setting(pen).bytes());
                out.extend(&instruction.bytes[instruction.lead().len()..]);
                continue;
            }
            _ => {}
        }
        out.extend(match &instruction.mnemonic {
            b"VS" => instruction.lead(),
            _ => instruction.bytes,
        });
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pen_gets_its_speed_and_the_old_speeds_go() {
        let plot = b"IN;VS30;SP2;\nPD1,1;LBVS9;\x03SP3PD;SP1;PU;DF;PD;SP0;";
        let with = |speeds| String::from_utf8(with_speeds(plot, speeds)).unwrap();
        assert_eq!(
            with(&[5.0, 7.5]),
            "IN;SP2;\nVS7.5;PD1,1;LBVS9;\x03SP3VS;PD;SP1;VS5;PU;DF;VS5;PD;SP0;"
        );
        assert_eq!(with(&[4.0]).matches("VS4;").count(), 4);
    }
}
