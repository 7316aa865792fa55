//! The `9!:` foreigns that query and set how values are displayed.

use crate::array::Noun;
use crate::display::{Position, Representation, Settings};
use crate::error::{Class, Result};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive};

/// A foreign that reads a setting. Its argument is empty.
macro_rules! query {
    ($spelling:literal, $name:literal, $summary:literal, |$settings:ident| $value:expr) => {
        Primitive::verb($spelling).monad(
            Monad::interpreted($name, INFINITE, |j, y| current(j, &y).map(|$settings| $value))
                .help($summary, concat!($spelling, " ''")),
        )
    };
}

/// A foreign that changes a setting. Its example sets the default.
macro_rules! change {
    ($spelling:literal, $name:literal, $summary:literal, $example:literal, $change:expr) => {
        Primitive::verb($spelling).monad(
            Monad::interpreted($name, INFINITE, |j, y| $change(j.state(), &y).map(|()| Noun::empty()))
                .help($summary, concat!($spelling, $example)),
        )
    };
}

pub static FOREIGNS: &[Primitive] = &[
    query!("9!:2", "Verb display", "The 5!: representations by which verbs are shown.", |settings| {
        Noun::collect(settings.representations.into_iter().flatten().map(|shown| shown as i64))
    }),
    change!("9!:3", "Set verb display", "Shows verbs by these 5!: representations.", " ] 5", set_representations),
    query!("9!:6", "Box characters", "The 11 characters that draw boxes.", |settings| {
        Noun::text(settings.box_characters)
    }),
    change!("9!:7", "Set box characters", "Draws boxes with 11 characters.", " (16 + i. 11) { a.", set_box_characters),
    query!("9!:10", "Print precision", "The significant digits shown.", |settings| {
        Noun::from_count(settings.precision)
    }),
    change!("9!:11", "Set print precision", "Shows floats with y significant digits.", " ] 6", set_precision),
    query!("9!:16", "Box positions", "Where contents sit, down and across a box.", |settings| {
        Noun::from_counts(&settings.positions.map(|position| position as usize))
    }),
    change!("9!:17", "Set box positions", "0 is the start, 1 the centre and 2 the end.", " ] 0 0", set_positions),
    query!("9!:36", "Output limits", "The line end, the longest line, and the lines kept around a cut.", |settings| {
        Noun::from_counts(&[settings.line_end, settings.longest_line, settings.first_lines, settings.last_lines])
    }),
    change!("9!:37", "Set output limits", "Sets the four numbers of 9!:36.", " ] 0 256 0 222", set_limits),
];

fn current(j: &mut Interpreter, y: &Noun) -> Result<Settings> {
    match y.shape() {
        [0] => Ok(*j.state()),
        [_] => Err(Class::Length.because("a query takes an empty list")),
        _ => Err(Class::Rank.because("a query takes an empty list")),
    }
}

fn set_representations(settings: &mut Settings, y: &Noun) -> Result<()> {
    let mut chosen = [None; 5];
    for (place, &code) in y.require_rank(1)?.to_integers()?.iter().enumerate() {
        let known = Representation::ALL.into_iter().find(|&known| known as i64 == code);
        let representation = Some(known.ok_or_else(|| Class::Index.because("a representation is 1, 2, 4, 5 or 6"))?);
        if chosen.contains(&representation) {
            return Err(Class::Domain.because("each representation may be chosen once"));
        }
        chosen[place] = representation;
    }
    settings.representations = chosen;
    Ok(())
}

fn set_box_characters(settings: &mut Settings, y: &Noun) -> Result<()> {
    let characters = y.require_rank(1)?.to_atoms::<u8>()?[..].try_into();
    settings.box_characters = characters.map_err(|_| Class::Length.because("a box is drawn with 11 characters"))?;
    Ok(())
}

fn set_precision(settings: &mut Settings, y: &Noun) -> Result<()> {
    settings.precision = Settings::precision_from(y)?;
    Ok(())
}

fn set_positions(settings: &mut Settings, y: &Noun) -> Result<()> {
    settings.positions = Position::pair_from(y)?;
    Ok(())
}

fn set_limits(settings: &mut Settings, y: &Noun) -> Result<()> {
    let limits = Noun::list(y.require_rank(1)?.to_saturated_integers()?.to_vec()).to_counts()?;
    match limits[..] {
        [line_end @ 0..=2, longest_line, first_lines, last_lines] => {
            *settings = Settings { line_end, longest_line, first_lines, last_lines, ..*settings };
            Ok(())
        }
        [_, _, _, _] => Err(Class::Index.because("the code of a line end is 0, 1 or 2")),
        _ => Err(Class::Length.because("there are 4 output limits")),
    }
}
