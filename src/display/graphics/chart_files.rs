//! A chart as a file. One layout is drawn on either surface.

use super::Colour;
use super::chart::{Chart, line_colour};
use super::raster::{LETTER, Raster};
use crate::error::Result;
use crate::kernel::{interrupt, memory};

const WIDTH: usize = 1200;
const HEIGHT: usize = 750;
const MARGIN: f64 = 48.0;
const INK: Colour = [70; 3];
const GRID: Colour = [228; 3];

#[derive(Clone, Copy)]
enum Anchor {
    Middle,
    End,
}

trait Surface {
    fn stroke(&mut self, points: &[[f64; 2]], thickness: f64, colour: Colour) -> Result<()>;
    /// The place is halfway up the text.
    fn label(&mut self, place: [f64; 2], anchor: Anchor, text: &str);
}

impl Chart {
    pub fn png(&self) -> Result<Vec<u8>> {
        let mut raster = Raster::new(HEIGHT, WIDTH, |_, _| [255; 3])?;
        self.draw(&mut raster)?;
        raster.png()
    }

    pub fn svg(&self) -> Result<String> {
        let mut svg = Svg(Vec::new());
        svg.put(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {HEIGHT}' font-family='sans-serif' \
             font-size='20' stroke-linecap='round' stroke-linejoin='round'>\n\
             <rect width='100%' height='100%' fill='white'/>\n"
        ));
        self.draw(&mut svg)?;
        svg.put("</svg>\n");
        Ok(String::from_utf8(svg.0).expect("only strings were put"))
    }

    fn draw(&self, surface: &mut dyn Surface) -> Result<()> {
        let letter = LETTER as f64;
        let widest = |marks: &[(f64, String)]| marks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        let (up, label_width) = (self.up.marks(8), (widest(&self.across.marks(10)) + 2) * LETTER);
        let (left, top) = ((widest(&up) as f64 * letter + MARGIN).max(label_width as f64 / 2.0), MARGIN / 2.0);
        let (right, bottom) = (WIDTH as f64 - (label_width / 2) as f64, HEIGHT as f64 - MARGIN);
        for (fraction, label) in up {
            let y = (bottom - fraction * (bottom - top)).round();
            surface.stroke(&[[left, y], [right, y]], 1.0, GRID)?;
            surface.label([left - letter, y], Anchor::End, &label);
        }
        for (fraction, label) in self.across.marks(((right - left) as usize / label_width).min(10)) {
            let x = (left + fraction * (right - left)).round();
            surface.stroke(&[[x, top], [x, bottom]], 1.0, GRID)?;
            surface.label([x, bottom + MARGIN / 2.0], Anchor::Middle, &label);
        }
        surface.stroke(&[[left, top], [left, bottom], [right, bottom]], 1.0, INK)?;
        self.trace([right - left, bottom - top], |line, stroke| {
            let points = memory::collect(stroke.iter().map(|[x, y]| [left + x, top + y]))?;
            let is_dot = points.iter().all(|point| *point == points[0]);
            surface.stroke(&points, if is_dot { 7.0 } else { 2.5 }, line_colour(line))
        })
    }
}

impl Surface for Raster {
    fn stroke(&mut self, points: &[[f64; 2]], thickness: f64, colour: Colour) -> Result<()> {
        points
            .windows(2)
            .try_for_each(|ends| interrupt::poll().map(|()| self.line(ends[0], ends[1], thickness, colour)))
    }

    fn label(&mut self, [x, y]: [f64; 2], anchor: Anchor, text: &str) {
        let before = match anchor {
            Anchor::Middle => text.len() * LETTER / 2,
            Anchor::End => text.len() * LETTER,
        };
        self.write([(x as usize).saturating_sub(before), y as usize - LETTER / 2], text, INK);
    }
}

struct Svg(Vec<u8>);

impl Svg {
    fn put(&mut self, text: impl AsRef<str>) {
        self.0.extend(text.as_ref().bytes());
    }
}

impl Surface for Svg {
    fn stroke(&mut self, points: &[[f64; 2]], thickness: f64, [red, green, blue]: Colour) -> Result<()> {
        const BYTES_PER_POINT: usize = 14;
        /// Enough for the stroke's own tag, and for the one that ends the file.
        const TAGS: usize = 128;
        memory::grow(&mut self.0, points.len() * BYTES_PER_POINT + TAGS)?;
        self.put(format!(
            "<polyline fill='none' stroke='rgb({red},{green},{blue})' stroke-width='{thickness}' points='"
        ));
        points.iter().for_each(|[x, y]| self.put(format!("{x:.1},{y:.1} ")));
        self.put("'/>\n");
        Ok(())
    }

    fn label(&mut self, [x, y]: [f64; 2], anchor: Anchor, text: &str) {
        let anchor = match anchor {
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        self.put(format!("<text x='{x}' y='{y}' dy='0.35em' text-anchor='{anchor}'>{text}</text>\n"));
    }
}
