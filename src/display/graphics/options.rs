//! The options of a chart, in J's words.

use super::printable;
use crate::error::Result;
use crate::syntax::options::Setting;

const KNOWN: &str = "line, dot, bar, hist, type, title, keys, xcaption, ycaption, xlabel, xlog, ylog and file";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ChartType {
    #[default]
    Line,
    Dot,
    Bar,
    Histogram,
}

#[derive(Clone, Default)]
pub struct Options {
    pub chart_type: ChartType,
    pub title: String,
    /// A name for each row of values.
    pub keys: Vec<String>,
    /// A name for each place across.
    pub labels: Vec<String>,
    /// Across and up, as are `logarithmic`.
    pub captions: [String; 2],
    pub logarithmic: [bool; 2],
    pub file: Option<String>,
}

impl Options {
    pub fn set(&mut self, setting: Setting) -> Result<()> {
        let labels = || setting.labels().iter().map(printable).collect();
        match setting.name {
            "type" => {
                self.chart_type = chart_type(setting.text()).ok_or_else(|| setting.wants("line, dot, bar or hist"))?
            }
            "title" => self.title = printable(setting.text()),
            "keys" | "key" => self.keys = labels(),
            "xlabel" => self.labels = labels(),
            "xcaption" => self.captions[0] = printable(setting.text()),
            "ycaption" => self.captions[1] = printable(setting.text()),
            "xlog" => self.logarithmic[0] = setting.switch()?,
            "ylog" => self.logarithmic[1] = setting.switch()?,
            "file" => self.file = Some(setting.text().into()),
            name => {
                self.chart_type = chart_type(name).ok_or_else(|| setting.unknown(KNOWN))?;
                if !setting.text().is_empty() {
                    return Err(setting.wants("no value: a ; must come before the next option"));
                }
            }
        }
        Ok(())
    }
}

fn chart_type(name: &str) -> Option<ChartType> {
    match name {
        "line" => Some(ChartType::Line),
        "dot" | "point" | "marker" => Some(ChartType::Dot),
        "bar" => Some(ChartType::Bar),
        "hist" => Some(ChartType::Histogram),
        _ => None,
    }
}
