//! Regular expressions in the dialect of PCRE, which J uses, compiled by `fancy-regex`.

use crate::error::{Class, Result};
use fancy_regex::{BytesMode, Regex, RegexBuilder};

/// `^` and `$` match at each line. Without `is_utf8`, a character is a byte.
pub fn compile(pattern: &str, is_utf8: bool) -> Result<Regex> {
    const MOST_BACKTRACKS: usize = 10_000_000;
    let mode = if is_utf8 { BytesMode::UnicodeBytes } else { BytesMode::Ascii };
    let mut builder = RegexBuilder::new(&translated(pattern));
    let built = builder.multi_line(true).bytes_mode(mode).backtrack_limit(MOST_BACKTRACKS).build();
    built.map_err(|cause| Class::Assertion.because(format!("the pattern {pattern} is wrong: {cause}")))
}

/// In PCRE `\d`, `\s` and `\w` hold only ASCII, `\Q…\E` quotes, and classes neither nest nor intersect.
fn translated(pattern: &str) -> String {
    let (mut output, mut rest, mut in_class) = (String::new(), pattern, false);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '\\' if rest.starts_with("\\Q") => {
                let quoted = rest[2..].split("\\E").next().unwrap_or_default();
                length = rest.len().min(quoted.len() + 4);
                output += &fancy_regex::escape(quoted);
            }
            '\\' => {
                length += rest[1..].chars().next().map_or(0, char::len_utf8);
                output += escape(&rest[..length]);
            }
            '(' if !in_class && recursion(rest).is_some() => {
                let group = recursion(rest).unwrap_or_default();
                length = group.len() + "(?)".len();
                output += &format!("\\g<{}>", group.replace('R', "0"));
            }
            '[' if !in_class => {
                // A bracket that comes first in a class stands for itself.
                length += usize::from(rest[1..].starts_with('^'));
                length += usize::from(rest[length..].starts_with(']'));
                output += &rest[..length].replace(']', "\\]");
                in_class = true;
            }
            '[' if rest.starts_with("[:") && rest.contains(":]") => {
                length = rest.find(":]").map_or(length, |end| end + 2);
                output += &rest[..length];
            }
            '[' | '&' | '~' if in_class => output.extend(['\\', first]),
            '-' if in_class && output.ends_with('-') => output += "\\-",
            _ => {
                in_class &= first != ']';
                output.push(first);
            }
        }
        rest = &rest[length..];
    }
    output
}

/// The group that `(?R)` or `(?1)` calls, if the text begins with one.
fn recursion(text: &str) -> Option<&str> {
    let (group, _) = text.strip_prefix("(?")?.split_once(')')?;
    (group == "R" || group.parse::<u8>().is_ok()).then_some(group)
}

fn escape(escape: &str) -> &str {
    match escape {
        "\\d" => "[0-9]",
        "\\D" => "[^0-9]",
        "\\s" => "[[:space:]]",
        "\\S" => "[^[:space:]]",
        "\\w" => "[[:word:]]",
        "\\W" => "[^[:word:]]",
        "\\h" => "[ \\t]",
        "\\<" | "\\>" => &escape[1..],
        _ => escape,
    }
}
