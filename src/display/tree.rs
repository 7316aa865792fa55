//! The tree representation, which grows from left to right. Nodes of one depth share a column.

use super::literal;
use super::term::Term;
use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{Value, gerund};
use crate::kernel::{interrupt, memory, stack};

const MOST_NODES: usize = 10_000;

/// Indices into the characters that draw boxes.
mod line {
    pub const TOP: usize = 0;
    pub const BRANCH: usize = 3;
    pub const CROSS: usize = 4;
    pub const STEM: usize = 5;
    pub const BOTTOM: usize = 6;
    pub const STEM_AT_BOTTOM: usize = 7;
    pub const UPRIGHT: usize = 9;
    pub const RULE: usize = 10;
}

pub fn draw(term: &Term, characters: &[u8; 11]) -> Result<Noun> {
    let tree = Tree::of(term, 0)?;
    let mut widths = Vec::new();
    for label in &tree.labels {
        widths.resize(widths.len().max(label.depth + 1), 0);
        widths[label.depth] = label.width().max(widths[label.depth]);
    }
    let mut starts = vec![0];
    widths.iter().for_each(|width| starts.push(starts[starts.len() - 1] + 1 + width));
    let (width, rule) = (starts[widths.len()], characters[line::RULE]);
    let mut text = memory::filled(shape::checked_count(&[tree.height, width])?, b' ')?;
    text[tree.root * width] = rule;
    for joint in &tree.joints {
        text[joint.row * width + starts[joint.depth]] = characters[joint.line];
    }
    for label in &tree.labels {
        let room = &mut text[label.row * width + starts[label.depth] + 1..][..widths[label.depth]];
        room.fill(if label.is_leaf { b' ' } else { rule });
        room[0] = rule;
        if !label.text.is_empty() {
            let spaced = b" ".iter().chain(&label.text).chain(b" ");
            room[1..].iter_mut().zip(spaced).for_each(|(place, &byte)| *place = byte);
        }
    }
    Ok(Noun::new(&[tree.height, width], text))
}

struct Label {
    row: usize,
    depth: usize,
    /// Empty for a train.
    text: Vec<u8>,
    is_leaf: bool,
}

impl Label {
    fn width(&self) -> usize {
        if self.text.is_empty() { 1 } else { self.text.len() + if self.is_leaf { 2 } else { 4 } }
    }
}

/// A piece of the bracket that stands before the labels of one depth.
struct Joint {
    row: usize,
    depth: usize,
    line: usize,
}

#[derive(Default)]
struct Tree {
    height: usize,
    root: usize,
    labels: Vec<Label>,
    joints: Vec<Joint>,
}

impl Tree {
    fn of(term: &Term, depth: usize) -> Result<Self> {
        stack::check()?;
        interrupt::poll()?;
        let branches = |terms: &mut dyn Iterator<Item = &Term>| {
            terms.map(|term| Self::of(term, depth + 1)).collect::<Result<Vec<_>>>()
        };
        let tree = match term {
            Term::Word(spelling) => Self::leaf(spelling.as_bytes().to_vec(), depth),
            Term::Noun(noun) => Self::noun(noun, depth)?,
            Term::Definition(definition) => {
                let operand = |operand: &Value| match operand.noun()? {
                    line if line.rank() == 1 => Self::noun(&line.part(0, &[1, line.count()])?, depth + 1),
                    noun => Self::noun(noun, depth + 1),
                };
                Self::node(":", depth, gerund::operands(definition)?.iter().map(operand).collect::<Result<_>>()?)
            }
            Term::Derived(parts) => match &parts[1] {
                Term::Word(modifier) => Self::node(modifier, depth, branches(&mut parts.iter().step_by(2))?),
                _ => Self::node("", depth, branches(&mut parts.iter())?),
            },
            Term::Gerund(parts) | Term::Train(parts) | Term::ModifierTrain(parts) => {
                Self::node("", depth, branches(&mut parts.iter())?)
            }
        };
        if tree.labels.len() > MOST_NODES {
            return Err(Class::Limit.because(format!("a tree is drawn with at most {MOST_NODES} nodes")));
        }
        Ok(tree)
    }

    fn noun(noun: &Noun, depth: usize) -> Result<Self> {
        let mut text = Vec::new();
        literal::write(&mut text, noun, literal::EXACT)?;
        Ok(Self::leaf(text, depth))
    }

    fn leaf(text: Vec<u8>, depth: usize) -> Self {
        Self { height: 1, labels: vec![Label { row: 0, depth, text, is_leaf: true }], ..Self::default() }
    }

    fn node(label: &str, depth: usize, branches: Vec<Self>) -> Self {
        let mut tree = Self::default();
        let roots: Vec<usize> = branches.into_iter().map(|branch| tree.stack(branch)).collect();
        let (top, bottom) = (roots[0], roots[roots.len() - 1]);
        tree.root = (top + bottom).div_ceil(2);
        tree.labels.push(Label { row: tree.root, depth, text: label.into(), is_leaf: false });
        for row in top..=bottom {
            let line = match (row == tree.root, roots.contains(&row)) {
                _ if top == bottom => line::RULE,
                _ if row == top => line::TOP,
                (true, _) if row == bottom => line::STEM_AT_BOTTOM,
                _ if row == bottom => line::BOTTOM,
                (true, true) => line::CROSS,
                (true, false) => line::STEM,
                (false, true) => line::BRANCH,
                (false, false) => line::UPRIGHT,
            };
            tree.joints.push(Joint { row, depth: depth + 1, line });
        }
        tree
    }

    /// Adds a branch below the others, a line apart if their brackets would touch. Gives its root's row.
    fn stack(&mut self, mut branch: Self) -> usize {
        let is_closed = |joint: &Joint| matches!(joint.line, line::BOTTOM | line::STEM_AT_BOTTOM);
        let above: Vec<&Joint> = self.joints.iter().filter(|joint| joint.row + 1 == self.height).collect();
        let touches = |below: &Joint| {
            above.iter().any(|above| above.depth == below.depth && (below.line == line::TOP || is_closed(above)))
        };
        let top = self.height + usize::from(branch.joints.iter().filter(|joint| joint.row == 0).any(touches));
        branch.labels.iter_mut().for_each(|label| label.row += top);
        branch.joints.iter_mut().for_each(|joint| joint.row += top);
        self.labels.append(&mut branch.labels);
        self.joints.append(&mut branch.joints);
        self.height = top + branch.height;
        top + branch.root
    }
}
