//! `13!:` The debugger: turning it on, its stack and stops, and the orders that resume a suspended definition.

use crate::array::Noun;
use crate::display::{self, Representation};
use crate::error::{Class, Result};
use crate::eval::debugger::{Call, Order, Stops};
use crate::eval::explicit::Kind;
use crate::eval::{INFINITE, Interpreter, Monad, Part, Primitive, Value, gerund};

macro_rules! foreign {
    ($spelling:literal, $name:literal, $function:expr, $summary:literal, $argument:literal) => {
        Primitive::verb($spelling)
            .monad(Monad::interpreted($name, INFINITE, $function).help($summary, concat!($spelling, $argument)))
    };
}

pub static FOREIGNS: &[Primitive] = &[
    foreign!("13!:0", "Debug", turn, "Turns the debugger on (1) or off (0), and abandons what is suspended.", " ] 0"),
    foreign!("13!:1", "Show stack", show_stack, "Prints the line that each running definition has reached.", " ''"),
    foreign!("13!:2", "Stops", |j, _| Ok(Noun::text(&j.debugger.stops.0)), "Where the debugger stops.", " ''"),
    foreign!("13!:3", "Set stops", set_stops, "Stops at these names and lines, as in 'f 0 2; g *'.", " ''"),
    foreign!("13!:4", "Run again", |j, _| order(j, Order::Run), "Resumes at the sentence that stopped.", " ''"),
    foreign!("13!:5", "Run next", |j, _| order(j, Order::Next), "Resumes at the next line.", " ''"),
    foreign!("13!:6", "Return", |j, y| order(j, Order::Return(y)), "Ends the suspended definition with y.", " ] 0"),
    foreign!("13!:7", "Jump", jump, "Resumes at line y, counted from 0.", " ] 0"),
    foreign!("13!:13", "Stack", stack, "A row for each running definition, with its arguments and locals.", " ''"),
    foreign!("13!:17", "Debugging", |j, _| Ok(Noun::atom(j.debugger.is_on)), "Whether the debugger is on.", " ''"),
    foreign!("13!:19", "Cut back", |j, _| order(j, Order::Cut), "Abandons a definition, and stops its caller.", " ''"),
    foreign!("13!:20", "Step over", |j, _| order(j, Order::StepOver), "Runs one line, and stops.", " ''"),
    foreign!(
        "13!:21",
        "Step into",
        |j, _| order(j, Order::StepInto),
        "Stops at the next line of any definition.",
        " ''"
    ),
    foreign!("13!:22", "Step out", |j, _| order(j, Order::StepOut), "Stops at the next line of the caller.", " ''"),
];

fn turn(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.debugger.is_on = y.require_rank(0)?.to_atoms::<bool>()?[0];
    order(j, Order::Clear)
}

/// With nothing suspended, an order does nothing.
fn order(j: &mut Interpreter, order: Order) -> Result<Noun> {
    j.debugger.order = j.debugger.suspended().map(|_| order);
    Ok(Noun::empty_table())
}

fn jump(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let line = y.to_integer()?.try_into().map_err(|_| Class::Domain.because("lines are counted from 0"))?;
    order(j, Order::Jump(line))
}

fn set_stops(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.debugger.stops = Stops(y.to_text()?);
    Ok(Noun::empty_table())
}

fn mark(call: &Call) -> u8 {
    if call.cause.is_some() { b'*' } else { b' ' }
}

fn show_stack(j: &mut Interpreter, _: Noun) -> Result<Noun> {
    let line = |call: &Call| {
        let sentence = display::text::escaped(call.place.source.slice(call.place.focus));
        format!("{} {}  {sentence}\n", char::from(mark(call)), call.title())
    };
    let text: String = j.debugger.calls.iter().rev().map(line).collect();
    j.write(text.as_bytes()).map(|()| Noun::empty_table())
}

/// As in J, the columns are the name, error number, line, class, text, script, arguments, locals and a mark.
fn stack(j: &mut Interpreter, _: Noun) -> Result<Noun> {
    const COLUMNS: usize = 9;
    let mut boxes = Vec::new();
    for index in (0..j.debugger.calls.len()).rev() {
        let (mut locals, arguments) = (j.locals_of(index), j.debugger.calls[index].arguments.clone());
        locals.sort_by(|a, b| a.0.spelling().cmp(b.0.spelling()));
        let arguments = arguments.iter().map(|value| shown(j, value)).collect::<Result<Vec<_>>>()?;
        let locals = locals.iter().map(|(name, value)| Ok([Noun::text(name.spelling()), shown(j, value)?]));
        let locals = locals.collect::<Result<Vec<_>>>()?;
        let call = &j.debugger.calls[index];
        let class = match call.definition.kind {
            Kind::Adverb => Part::Adverb,
            Kind::Conjunction => Part::Conjunction,
            Kind::Monad | Kind::Dyad => Part::Verb,
        };
        boxes.extend([
            Noun::text(call.name.as_ref().map_or("", |name| name.spelling())),
            Noun::atom(call.cause.as_ref().map_or(0, |cause| i64::from(cause.class().number()))),
            Noun::from_count(call.line),
            Noun::from_count(class as usize),
            Noun::text(gerund::written_lines(&call.definition).join(&b'\n')),
            Noun::text(call.definition.source.file.as_deref().unwrap_or_default()),
            Noun::list(arguments),
            Noun::new(&[locals.len(), 2], locals.into_flattened()),
            Noun::atom(mark(call)),
        ]);
    }
    Ok(Noun::new(&[boxes.len() / COLUMNS, COLUMNS], boxes))
}

fn shown(j: &mut Interpreter, value: &Value) -> Result<Noun> {
    value.as_noun().cloned().map_or_else(|| display::represent(j, value, Representation::Linear), Ok)
}
