//! Delimited text to and from arrays. `csv.ijs` builds the other names of the add-on on these.

use crate::array::{Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::csv::{self, Dialect, Quotes};
use crate::kernel::memory;
use crate::vocabulary::library::text::{list, widened};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("fixdsv")
        .monad(
            Monad::new("Table from text", INFINITE, |y| fix(&tabs(), &y))
                .help("The table of boxed strings in text with tabs between its fields.", "fixdsv 'a' , TAB , 'b'"),
        )
        .dyad(
            Dyad::new("Table from text", [INFINITE; 2], |x, y| fix(&dialect(&x)?, &y))
                .help("The same, for an x of delimiter ; quotes, or of a delimiter alone.", "';' fixdsv 'a;b'"),
        ),
    Primitive::verb("makedsv")
        .monad(
            Monad::new("Text from table", INFINITE, |y| make(&tabs(), &y))
                .help("A table as text with tabs between its fields.", "# makedsv i. 2 2"),
        )
        .dyad(
            Dyad::new("Text from table", [INFINITE; 2], |x, y| make(&dialect(&x)?, &y))
                .help("The same, for an x as in fixdsv.", "';' makedsv i. 2 2"),
        ),
    Primitive::verb("readdsv")
        .monad(
            Monad::interpreted("Table from file", INFINITE, |j, y| read(j, &tabs(), y))
                .help("As fixdsv for a file, or _1 if it cannot be read.", "readdsv 'absent.tsv'"),
        )
        .dyad(
            Dyad::interpreted("Table from file", [INFINITE; 2], |j, x, y| read(j, &dialect(&x)?, y))
                .help("The same, for an x as in fixdsv.", "';' readdsv 'a.txt' [ 'a;b' fwrites 'a.txt'"),
        ),
];

fn tabs() -> Dialect {
    Dialect { delimiter: vec![b'\t'], quotes: Some(Quotes { opening: b'"', closing: b'"' }) }
}

/// x is `delimiter ; quotes`, or a delimiter alone for text with no quotes.
fn dialect(x: &Noun) -> Result<Dialect> {
    let no_quotes = Noun::empty();
    let (delimiter, quotes) = match x.try_atoms::<Noun>() {
        Some([delimiter, quotes]) => (delimiter, quotes),
        Some([delimiter]) => (delimiter, &no_quotes),
        _ => (x, &no_quotes),
    };
    let quotes = quotes.to_bytes()?;
    let quotes = match *quotes {
        [] => None,
        [quote] => Some(Quotes { opening: quote, closing: quote }),
        [opening, closing] if quotes.is_ascii() => Some(Quotes { opening, closing }),
        _ => return Err(Class::Domain.because("the quotes are one or two ASCII characters")),
    };
    Ok(Dialect { delimiter: memory::to_vec(&delimiter.to_bytes()?)?, quotes })
}

fn fix(dialect: &Dialect, text: &Noun) -> Result<Noun> {
    let table = csv::table(&list(text)?.to_bytes()?, dialect)?;
    if !matches!(text.kind(), Kind::Wide | Kind::Unicode) {
        return Ok(table);
    }
    let fields = table.to_boxes()?.iter().map(|field| widened(memory::to_vec(&field.to_bytes()?)?, text.kind()));
    Ok(Noun::new(table.shape(), memory::try_collect(fields)?))
}

fn make(dialect: &Dialect, array: &Noun) -> Result<Noun> {
    let kinds = array.try_atoms::<Noun>().unwrap_or(std::slice::from_ref(array)).iter().map(Noun::kind);
    widened(csv::text(array, dialect)?, kinds.filter(|kind| kind.is_text()).max().unwrap_or(Kind::Character))
}

/// Like the library's file verbs, this gives `_1` for a file that cannot be read.
fn read(j: &mut Interpreter, dialect: &Dialect, file: Noun) -> Result<Noun> {
    match j.phrase("1!:1@fboxname_z_")?.verb()?.monad(j, file) {
        Ok(bytes) => csv::table(&csv::decode(memory::to_vec(&bytes.to_bytes()?)?, dialect)?, dialect),
        Err(error) if matches!(error.class(), Class::FileName | Class::FileAccess | Class::Interface) => {
            Ok(Noun::atom(-1_i64))
        }
        Err(error) => Err(error),
    }
}
