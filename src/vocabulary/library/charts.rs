//! `plot`, and `pd`, which builds the same chart in steps.

use super::pictures::{self, Format};
use crate::array::Noun;
use crate::display::graphics::{Chart, Options, Series};
use crate::error::{Class, Result, Source};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive, Value, Verb};
use crate::files::disk;
use crate::kernel::memory;
use crate::syntax::options::settings;
use crate::syntax::words::Words;
use std::path::Path;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("plot")
        .monad(Monad::interpreted("Plot", INFINITE, |j, y| Draft::default().plot(j, &y)).help(
            "Draws a line for each row of y. A boxed y is the places across ; the rows, or a range ; a verb's text.",
            "plot 0 6 ; '1&o.'",
        ))
        .dyad(Dyad::interpreted("Plot as told", [INFINITE; 2], plot_as_told).help(
            "x is a .svg or .png file to save, or options between semicolons: line, dot, bar, hist, title, keys, \
             xcaption, ycaption, xlabel, xlog, ylog and file.",
            "'bar;title Squares' plot *: 1 2 3 4",
        )),
    Primitive::verb("pd").monad(Monad::interpreted("Plot driver", INFINITE, drive).help(
        "Builds a chart in steps. y is data as for plot, or text: options, reset to begin anew, and show to draw.",
        "pd 'show' [ pd 1 2 3 [ pd 'dot' [ pd 1 3 2 [ pd 'reset'",
    )),
];

/// A chart so far. Each series has the type that was set when it came.
#[derive(Clone, Default)]
struct Draft {
    options: Options,
    series: Vec<Series>,
}

impl Draft {
    fn add(&mut self, j: &mut Interpreter, y: &Noun) -> Result<()> {
        let data = match y.try_atoms::<Noun>() {
            Some([range, text]) if text.kind().is_text() => sampled(j, range, text, self.options.logarithmic[0])?,
            _ => y.clone(),
        };
        Series::new(self.options.chart_type, &data).map(|series| self.series.push(series))
    }

    fn show(&self, j: &mut Interpreter) -> Result<Noun> {
        let chart = Chart::new(&self.series, &self.options)?;
        match &self.options.file {
            Some(name) => pictures::save(j, Path::new(name), &chart),
            None => pictures::show(j, &chart),
        }
    }

    fn plot(&mut self, j: &mut Interpreter, y: &Noun) -> Result<Noun> {
        self.add(j, y)?;
        self.show(j)
    }
}

fn plot_as_told(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (text, mut draft) = (x.opened_atom().to_text()?, Draft::default());
    if is_file_name(&text) {
        draft.add(j, &y)?;
        return pictures::save(j, &disk::path(&x)?, &Chart::new(&draft.series, &draft.options)?);
    }
    settings(&text).try_for_each(|setting| draft.options.set(setting))?;
    draft.plot(j, &y)
}

/// `bar chart.png` is a name, while `file chart.png` and `bar;title chart.png` are options.
fn is_file_name(x: &str) -> bool {
    let begins_with_option = || settings(x).next().is_some_and(|first| Options::default().set(first).is_ok());
    let has_option_file = settings(x).any(|setting| setting.name == "file");
    Format::of(Path::new(x)).is_some() && !has_option_file && !(x.contains(';') && begins_with_option())
}

/// A step that fails leaves the chart as it was.
fn drive(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let mut draft = j.state::<Draft>().clone();
    if y.kind().is_text() || y.shape() == [0] {
        for setting in settings(&y.to_text()?) {
            match setting.name {
                "reset" | "new" => draft = Draft::default(),
                "show" => _ = draft.show(j)?,
                _ => draft.options.set(setting)?,
            }
        }
    } else {
        draft.add(j, &y)?;
    }
    *j.state() = draft;
    Ok(Noun::empty_table())
}

/// The places across linked to the values there of some verbs. `range` is the two ends, with a number of steps or
/// without, or else the places themselves.
fn sampled(j: &mut Interpreter, range: &Noun, text: &Noun, is_logarithmic: bool) -> Result<Noun> {
    const USUAL_STEPS: usize = 400;
    let places = match range.require_rank(1)?.to_atoms::<f64>()?[..] {
        [] | [_] => return Err(Class::Length.because("a verb is drawn between two numbers, as in 0 6 ; '1&o.'")),
        [from, to] => spaced(from, to, USUAL_STEPS, is_logarithmic)?,
        [from, to, steps] if steps >= 1.0 && steps.fract() == 0.0 => spaced(from, to, steps as usize, is_logarithmic)?,
        [_, _, _] => return Err(Class::Domain.because("the third number of a range is its whole number of steps")),
        _ => range.clone(),
    };
    let verb = verb_from(j, &text.to_text()?)?;
    let values = j.conjunction(verb, Id::Rank, Noun::from_count(0))?.monad(j, places.clone())?;
    Ok(Noun::list([places, j.monad(Id::Transpose, values)?]))
}

fn spaced(from: f64, to: f64, steps: usize, is_logarithmic: bool) -> Result<Noun> {
    let is_geometric = is_logarithmic && from > 0.0 && to > 0.0;
    let place = |step: usize| {
        let share = step as f64 / steps as f64;
        if is_geometric { from.powf(1.0 - share) * to.powf(share) } else { from * (1.0 - share) + to * share }
    };
    memory::collect((0..steps.saturating_add(1)).map(place)).map(Noun::list)
}

/// The text is a verb, a gerund of several, or a sentence in y.
fn verb_from(j: &mut Interpreter, text: &str) -> Result<Verb> {
    let words: Vec<&str> = Words::new(text.as_bytes()).filter_map(|word| text.get(word.span.range())).collect();
    if words.contains(&"y") && !words.contains(&"{{") {
        return j.conjunction(Noun::from_count(3), Id::Define, Noun::text(text));
    }
    match j.execute(&Source::typed(text))? {
        Some(Value::Verb(verb)) => Ok(verb),
        Some(Value::Noun(gerund)) if gerund.is_boxed() => j.conjunction(gerund, Id::Evoke, Noun::from_count(0)),
        _ => Err(Class::Domain.because("the text to draw must be a verb, a gerund or a sentence in y")),
    }
}
