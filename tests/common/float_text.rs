//! The text of a float, by way of Rust's own shortest digits.

/// In the format of Curry's `show`.
pub fn float_text(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().replace("inf", "Infinity");
    }
    if number == 0.0 || (0.1..1e7).contains(&number.abs()) {
        return format!("{number:?}");
    }
    match format!("{number:e}") {
        text if text.contains('.') => text,
        text => text.replace('e', ".0e"),
    }
}
