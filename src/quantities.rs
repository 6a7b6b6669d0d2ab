//! Reads times and sizes with their units.

use std::time::Duration;

/// A number without a unit counts seconds.
pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = scaled(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    });
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a time such as 500ms, 90s, 5m or 1h")
}

/// The units are powers of 1024. A number without one counts bytes.
pub(crate) fn bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = scaled(text, |unit| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix)?;
        Some(1024_f64.powi(power as i32))
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a size such as 500M or 4G")
}

fn scaled(text: &str, scale: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number = number.trim().parse().ok().filter(|&number: &f64| number > 0.0)?;
    Some(number * scale(&unit.to_lowercase())?)
}
