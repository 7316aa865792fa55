//! Charts and heat maps as files, and `readpng`.

use crate::support::console::Console;
use png::{BitDepth, ColorType, Encoder};

/// The numbers that follow this attribute in each of an SVG's tags of one kind.
fn attributes(svg: &str, tag: &str, attribute: &str) -> Vec<f64> {
    let tags = svg.lines().filter(|line| line.starts_with(&format!("<{tag} ")) && !line.contains("white"));
    tags.map(|line| line.split(&format!(" {attribute}='")).nth(1).unwrap().split('\'').next().unwrap().parse().unwrap())
        .collect()
}

fn svg_of(console: &mut Console, sentence: &str) -> String {
    assert_eq!(console.ask(sentence).unwrap(), "", "{sentence}");
    console.ask("1!:1 <'a.svg'").unwrap()
}

#[track_caller]
fn assert_in_proportion(found: &[f64], expected: &[f64]) {
    let unit = found[found.len() - 1] / expected[expected.len() - 1];
    let are_close = found.iter().zip(expected).all(|(found, expected)| (found - expected * unit).abs() <= 2.0);
    assert!(found.len() == expected.len() && unit > 10.0 && are_close, "{found:?} against {expected:?}");
}

#[test]
fn marks_stand_where_their_numbers_say() {
    let mut console = Console::start();
    let svg = svg_of(&mut console, "'type bar;file a.svg' plot 1 4 _2 3");
    assert_in_proportion(&attributes(&svg, "rect", "height"), &[1.0, 4.0, 2.0, 3.0]);
    let svg = svg_of(&mut console, "'hist;file a.svg' plot 7 5 5 6 7 7 _.");
    assert_in_proportion(&attributes(&svg, "rect", "height"), &[2.0, 1.0, 3.0]);
    let svg = svg_of(&mut console, "'dot;xlog;file a.svg' plot 1 0 10 1000 ; 5 5 5 5");
    let across = attributes(&svg, "circle", "cx");
    assert_in_proportion(&across.iter().map(|x| x - across[0]).collect::<Vec<_>>(), &[0.0, 1.0, 3.0]);
}

#[test]
fn a_chart_in_steps_or_of_a_verb_is_the_same_chart() {
    let mut console = Console::start();
    let expected = svg_of(&mut console, "'keys a b;file a.svg' plot 0 1 2 ; 0 1 4 ,: 0 2 4");
    for sentence in [
        "'keys a,b;file a.svg' plot 0 2 2 ; '*:`+:'",
        "'line;keys \"a\" b;file a.svg' plot 0 2 2 ; '(y * y) , y + y'",
        "pd 'file a.svg;show' [ pd 0 2 4 [ pd :: 0: 'reset;oops' [ pd 0 1 4 [ pd 'reset;keys a b' [ pd 7 8",
    ] {
        assert_eq!(svg_of(&mut console, &format!("{sentence} [ ferase 'a.svg'")), expected, "{sentence}");
    }
}

#[test]
fn a_users_words_stay_text_in_an_svg() {
    let mut console = Console::start();
    console.ask("words =: '<b>&\"é' , 1 { a.");
    for sentence in [
        "('file a.svg;title ' , words) plot 1 2",
        "('file a.svg;keys ' , words) plot 1 2",
        "('file a.svg;ycaption ' , words) plot 1 2",
        "'a.svg' plot (words ; 'b') ; 1 2",
        "'a.svg' viewmat (i. 2 2) ; words",
    ] {
        assert!(svg_of(&mut console, sentence).contains(">&lt;b&gt;&amp;\"é\\x01</text>"), "{sentence}");
    }
}

#[test]
fn a_files_name_may_begin_as_an_option_does() {
    let shown = Console::start().ask("$ readpng 'bar chart.PNG' [ 'bar chart.PNG' plot 1 2");
    assert_eq!(shown.unwrap(), "750 1200 3\n");
}

#[test]
fn an_image_keeps_its_pixels_and_stray_floats_are_clipped() {
    let mut console = Console::start();
    let mut saved = |image: &str| console.ask(&format!(", readpng 'a.png' [ 'a.png' viewmat {image}")).unwrap();
    assert_eq!(saved("1 2 3 $ 0 1 2 3 2 1"), "0 1 2 3 2 1\n");
    assert_eq!(saved("1 2 3 $ _0.1 0.2 1.05 1 0 0.4"), "0 51 255 255 0 102\n");
    assert_eq!(saved("1 2 4 $ 10 20 30 255 10 20 30 0"), "10 20 30 255 255 255\n");
}

#[test]
fn every_kind_of_png_is_read() {
    use {BitDepth::*, ColorType::*};
    /// A type and a depth, the data and their transparency, and what must be read.
    type Kind = (ColorType, BitDepth, &'static [u8], &'static [u8], &'static str);
    let kinds: [Kind; 9] = [
        (Grayscale, One, &[0b0100_0000], &[], "1 2 $ 0 255"),
        (Grayscale, Four, &[0x1f], &[], "1 2 $ 17 255"),
        (Grayscale, Sixteen, &[7, 7, 255, 255], &[], "1 2 $ 7 255"),
        (Grayscale, Eight, &[5, 6], &[0, 6], "1 2 2 $ 5 255 6 0"),
        (GrayscaleAlpha, Eight, &[1, 2, 3, 4], &[], "1 2 2 $ 1 2 3 4"),
        (Rgb, Eight, &[1, 2, 3, 4, 5, 6], &[], "1 2 3 $ 1 2 3 4 5 6"),
        (Rgba, Sixteen, &[9; 16], &[], "1 2 4 $ 9"),
        (Indexed, Two, &[0b0100_0000], &[], "1 2 3 $ 40 50 60 10 20 30"),
        (Indexed, Eight, &[0, 1], &[128], "1 2 4 $ 10 20 30 128 40 50 60 255"),
    ];
    let (mut console, folder) = (Console::start(), tempfile::tempdir().unwrap());
    let path = folder.path().join("a.png");
    for (colour, depth, data, transparency, expected) in kinds {
        let mut encoder = Encoder::new(std::fs::File::create(&path).unwrap(), 2, 1);
        encoder.set_color(colour);
        encoder.set_depth(depth);
        if colour == Indexed {
            encoder.set_palette(&[10, 20, 30, 40, 50, 60][..]);
        }
        if !transparency.is_empty() {
            encoder.set_trns(transparency);
        }
        encoder.write_header().unwrap().write_image_data(data).unwrap();
        assert_eq!(console.ask(&format!("({expected}) -: readpng '{}'", path.display())).unwrap(), "1\n", "{expected}");
    }
    let report =
        console.ask(&format!("readpng 'b.png' [ (_20 }}. fread '{}') fwrite 'b.png'", path.display())).unwrap();
    assert!(report.contains("b.png is not a whole PNG file"), "{report}");
}
