//! Tables of named columns, to and from CSV files.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::disk;
use crate::files::table::{self, Options};
use crate::vocabulary::foreigns::files::flush_before_writing;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("readtable")
        .monad(Monad::interpreted("Read table", INFINITE, |j, y| read(j, &Options::default(), &y)).help(
            "The names and columns of the CSV file y, as a boxed table. A column is numbers or boxed strings.",
            "readtable 'a.csv' [ ('n;price' , LF , '1;2,5' , LF , '2;3,75') fwrite 'a.csv'",
        ))
        .dyad(Dyad::interpreted("Read table as told", [INFINITE; 2], |j, x, y| read(j, &Options::new(&x.to_text()?)?, &y)).help(
            "The same, with options between semicolons: sep, decimal, skip, drop, header, text, missing, unit and pad.",
            "'decimal ,;text n' readtable 'a.csv' [ ('n;price' , LF , '1;2,500') fwrite 'a.csv'",
        )),
    Primitive::verb("writetable").dyad(Dyad::interpreted("Write table", [INFINITE; 2], write).help(
        "Saves a boxed table of names and columns as the CSV file y, which reads back exactly.",
        "(('n' ; 1 2) ,: 'price' ; 2.5 3.75) writetable 'a.csv'",
    )),
];

fn read(_: &mut Interpreter, options: &Options, y: &Noun) -> Result<Noun> {
    let columns = table::read(&disk::path(y)?, options)?;
    Ok(Noun::new(&[columns.len(), 2], columns.into_flattened()))
}

fn write(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (path, text) = (disk::path(&y)?, table::text(&x)?);
    flush_before_writing(j, &path)?;
    disk::replace(&path, &text).map(|()| Noun::empty_table())
}
