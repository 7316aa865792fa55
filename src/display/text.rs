//! Text for a terminal: escaped, set in columns, or flowed into lines.

use unicode_width::UnicodeWidthStr;

/// Rows set in aligned columns. Each line begins with `indent` and ends in a line feed.
pub fn columns(indent: &str, rows: &[Vec<String>]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest = |column| rows.iter().filter_map(|row| row.get(column)).map(|text: &String| text.width()).max();
    let widths: Vec<usize> = (0..count).filter_map(widest).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).map(|(text, width)| text.clone() + &" ".repeat(width + 2 - text.width()));
        format!("{indent}{}\n", padded.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

/// Words set in lines after a heading, each line ending in a line feed.
pub fn flowed(heading: &str, words: &[&str]) -> String {
    const WIDTH: usize = 78;
    let (mut text, mut column) = (heading.to_owned(), heading.len());
    for word in words {
        if column > heading.len() {
            let is_full = column + 1 + word.len() > WIDTH;
            text += &if is_full { format!("\n{:1$}", "", heading.len()) } else { " ".into() };
            column = if is_full { heading.len() } else { column + 1 };
        }
        text += word;
        column += word.len();
    }
    text + "\n"
}

/// Text that cannot move a terminal's cursor or reorder its line: such characters are written as escapes.
pub fn escaped(text: impl AsRef<[u8]>) -> String {
    let mut safe = String::new();
    for chunk in text.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\t' => safe.push(' '),
                '\0'..' ' | '\x7f' => safe.extend((character as u8).escape_ascii().map(char::from)),
                '\u{80}'..='\u{a0}'
                | '\u{200b}'..='\u{200f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2060}'..='\u{2069}'
                | '\u{feff}' => {
                    safe.extend(character.escape_unicode());
                }
                _ => safe.push(character),
            }
        }
        safe.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    safe
}
