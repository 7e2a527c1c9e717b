//! A count's raw signal as a file that `pumzi rate` reads. It is kept as the count's attachment.
//!
//! Each number is written with the fewest digits that read back to the same bits, so a replay sees
//! exactly what the phone saw.

use pumzi_core::Trace;
use pumzi_core::motion::MotionSample;

use crate::format::to_json;

/// Columns `t,ax,ay,az,gx,gy,gz`, and `beta,gamma` if any sample has them. What is missing is left empty.
pub fn motion(samples: &[MotionSample]) -> String {
    let oriented = samples.iter().any(|sample| sample.orientation.is_some());
    let (header, width) =
        if oriented { ("t,ax,ay,az,gx,gy,gz,beta,gamma\n", 9) } else { ("t,ax,ay,az,gx,gy,gz\n", 7) };
    let mut text = header.to_owned();
    for sample in samples {
        let [ax, ay, az] = sample.acceleration.unwrap_or([f64::NAN; 3]);
        let [gx, gy, gz] = sample.rotation.unwrap_or([f64::NAN; 3]);
        let [beta, gamma] = sample.orientation.unwrap_or([f64::NAN; 2]);
        push_row(&mut text, &[sample.time_s, ax, ay, az, gx, gy, gz, beta, gamma][..width]);
    }
    text
}

/// Columns `t,camera_trace,usable`, the last being 1 where the trace can be trusted and 0 elsewhere.
pub fn camera_trace(trace: &Trace) -> String {
    let mut text = "t,camera_trace,usable\n".to_owned();
    for (index, (&value, &usable)) in trace.values.iter().zip(&trace.usable).enumerate() {
        push_row(&mut text, &[trace.time(index), value.into(), u8::from(usable).into()]);
    }
    text
}

fn push_row(text: &mut String, cells: &[f64]) {
    for cell in cells {
        if cell.is_finite() {
            text.push_str(&to_json(cell));
        }
        text.push(',');
    }
    text.pop();
    text.push('\n');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_missing_stays_empty_and_no_digit_is_lost() {
        let acceleration = Some([0.1 + 0.2, -0.0, 9.8]);
        let first = MotionSample { time_s: 12.0167, acceleration, rotation: None, orientation: None };
        assert_eq!(motion(&[first]), "t,ax,ay,az,gx,gy,gz\n12.0167,0.30000000000000004,-0.0,9.8,,,\n");

        let second = MotionSample {
            acceleration: None,
            rotation: Some([1.0; 3]),
            orientation: Some([2.5, 3.0]),
            ..first
        };
        let text = motion(&[first, second]);
        assert!(text.starts_with("t,ax,ay,az,gx,gy,gz,beta,gamma\n"));
        assert!(text.ends_with("9.8,,,,,\n12.0167,,,,1.0,1.0,1.0,2.5,3.0\n"));
    }

    #[test]
    fn a_spoiled_stretch_is_kept_and_marked() {
        let spoiled = Trace { start_s: 1.0, values: vec![0.5, 9.0], usable: vec![true, false] };
        assert_eq!(camera_trace(&spoiled), "t,camera_trace,usable\n1.0,0.5,1.0\n1.05,9.0,0.0\n");
    }
}
