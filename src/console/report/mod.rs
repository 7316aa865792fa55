use crate::error::Error;
use crate::eval::Interpreter;

pub fn render(_: &mut Interpreter, error: &Error) -> String {
    let lines = error.details().places.iter().take(3).map(|place| {
        let file = place.source.file.as_deref().unwrap_or_default();
        format!(
            "|   {file}:{} {}\n",
            place.source.line_of(place.focus.start),
            place.source.slice(place.focus).escape_ascii()
        )
    });
    format!("|{error}\n|   {:?}\n{}", error.details().fact, lines.collect::<String>())
}
