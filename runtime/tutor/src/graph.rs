//! The coordinates of graphs.

use tercet_plato::Point;

use crate::pen;

/// No axis has more marks than this.
const MOST_MARKS: f64 = 1000.0;

#[derive(Clone, Copy, Default)]
pub struct Graph {
    pub origin: Point,
    /// The x axis, then the y axis.
    pub axes: [Axis; 2],
    pub polar: bool,
    /// The step of `funct`.
    pub delta: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Axis {
    /// Its ends, in dots from the origin.
    pub low: f64,
    pub high: f64,
    pub scale: Option<Scale>,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// The values at the origin and at the high end.
    pub origin: f64,
    pub end: f64,
    pub logarithmic: bool,
}

impl Default for Axis {
    fn default() -> Axis {
        Axis { low: 0.0, high: pen::SIDE - 1.0, scale: None }
    }
}

impl Graph {
    /// None for a point that has no place, such as 0 on a logarithmic scale.
    pub fn place(&self, first: f64, second: f64) -> Option<Point> {
        let (x, y) = if self.polar { (first * second.cos(), first * second.sin()) } else { (first, second) };
        let (x, y) = (self.axes[0].dots(x), self.axes[1].dots(y));
        (x.is_finite() && y.is_finite()).then(|| self.offset(x, y))
    }

    pub fn offset(&self, x: f64, y: f64) -> Point {
        pen::dot(f64::from(self.origin.x) + x, f64::from(self.origin.y) + y)
    }
}

impl Axis {
    /// How far `value` lies from the origin.
    pub fn dots(&self, value: f64) -> f64 {
        match self.scale {
            None => value,
            Some(Scale { origin, end, logarithmic: true }) => self.high * (value / origin).ln() / (end / origin).ln(),
            Some(Scale { origin, end, .. }) => self.high * (value - origin) / (end - origin),
        }
    }

    /// The value that lies so far from the origin.
    pub fn value(&self, dots: f64) -> f64 {
        match self.scale {
            None => dots,
            Some(Scale { origin, end, logarithmic: true }) => origin * (end / origin).powf(dots / self.high),
            Some(Scale { origin, end, .. }) => origin + (end - origin) * dots / self.high,
        }
    }

    /// The values to mark: multiples of `interval` from the origin, or on a logarithmic scale the powers of ten and,
    /// if `fine`, their multiples. An interval of 0 chooses one. None if there would be too many.
    pub fn marks(&self, interval: f64, fine: bool) -> Option<Vec<f64>> {
        let (a, b) = (self.value(self.low), self.value(self.high));
        let (low, high, origin) = (a.min(b), a.max(b), self.value(0.0));
        let on_axis = |value: &f64| (self.low.min(0.0) - 0.5..=self.high.max(0.0) + 0.5).contains(&self.dots(*value));
        if self.scale.is_some_and(|scale| scale.logarithmic) {
            let decades = low.log10().floor().max(-300.0) as i32..=high.log10().ceil().min(300.0) as i32;
            let within =
                |decade| (1..if fine { 10 } else { 2 }).map(move |times| f64::from(times) * 10f64.powi(decade));
            return Some(decades.flat_map(within).filter(on_axis).collect());
        }
        let interval = if interval == 0.0 { round_interval(high - low) } else { interval.abs() };
        let (first, last) = (((low - origin) / interval).floor(), ((high - origin) / interval).ceil());
        let marks = (first as i64..=last as i64).map(|count| origin + count as f64 * interval).filter(on_axis);
        (last - first <= MOST_MARKS).then(|| marks.collect())
    }
}

/// 1, 2 or 5 times a power of ten, which cuts `span` into at most ten parts.
fn round_interval(span: f64) -> f64 {
    let power = 10f64.powf((span / 10.0).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|times| times * power).find(|step| span / step <= 10.0).unwrap_or(10.0 * power)
}
