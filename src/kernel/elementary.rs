//! The elementary functions of floats.

pub fn exponential(y: f64) -> f64 {
    y.exp()
}

pub fn logarithm(y: f64) -> f64 {
    y.ln()
}

pub fn power(x: f64, y: f64) -> f64 {
    x.powf(y)
}
