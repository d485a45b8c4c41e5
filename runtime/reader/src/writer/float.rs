//! Floats as text.

use std::fmt;

/// Shows the shortest digits that read back as the same float.
pub struct Float(pub f64);

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let value = self.0;
        if !value.is_finite() {
            return f.write_str(&value.to_string().to_lowercase());
        }
        if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
            return if value.fract() == 0.0 { write!(f, "{value}.0") } else { write!(f, "{value}") };
        }
        let text = format!("{value:e}");
        let (digits, exponent) = text.split_once('e').expect("the format has an exponent");
        let point = if digits.contains('.') { "" } else { ".0" };
        let sign = if exponent.starts_with('-') { "" } else { "+" };
        write!(f, "{digits}{point}e{sign}{exponent}")
    }
}
