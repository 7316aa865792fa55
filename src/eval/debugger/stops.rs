//! Where the debugger stops, as `13!:3` takes it: `f 0 2; g :1; h *`.
//!
//! Each entry is a name, its monad's lines, and after a colon its dyad's. With no colon the lines serve for both.
//! `*` is any name or any line, and `~` before a name cancels its stops.

#[derive(Default)]
pub struct Stops(pub String);

impl Stops {
    pub fn has(&self, name: &str, is_dyad: bool, line: usize) -> bool {
        let mut is_wanted = false;
        for entry in self.0.split(';').map(str::trim) {
            let (own, lines) = entry.split_at(entry.find([' ', ':']).unwrap_or(entry.len()));
            let lines = lines.split_once(':').map_or(lines, |(monad, dyad)| if is_dyad { dyad } else { monad });
            let has_line = lines.split_whitespace().any(|it| it == "*" || it.parse() == Ok(line));
            if has_line && own.strip_prefix('~') == Some(name) {
                return false;
            }
            is_wanted |= has_line && (own == name || own == "*");
        }
        is_wanted
    }
}
