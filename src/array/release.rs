//! Dropping boxes. They nest as deeply as memory allows, so this loops where it might recurse.

use super::storage::{Array, Buffer, Contents, Form};
use super::{Element, Noun};
use std::mem;
use std::rc::Rc;

impl Drop for Contents {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_boxed()
            && let Some(boxes) = into_boxes(self.take())
        {
            release(boxes);
        }
    }
}

impl Drop for Array {
    #[inline]
    fn drop(&mut self) {
        if let Buffer::Boxed(boxes) = &mut self.buffer {
            release(mem::take(boxes));
        }
    }
}

impl Contents {
    fn take(&mut self) -> Noun {
        mem::replace(&mut self.0, Noun::atom(false))
    }
}

fn release(boxes: Vec<Noun>) {
    let (mut current, mut suspended) = (boxes.into_iter(), Vec::new());
    loop {
        while let Some(contents) = current.next() {
            if let Some(inner) = into_boxes(contents) {
                let rest = mem::replace(&mut current, inner.into_iter());
                suspended.extend((rest.len() > 0).then_some(rest));
            }
        }
        let Some(rest) = suspended.pop() else { return };
        current = rest;
    }
}

/// Drops a noun, all but the first array of boxes in it that nothing else holds.
#[inline]
fn into_boxes(mut noun: Noun) -> Option<Vec<Noun>> {
    while let Form::Box(contents) = &mut noun.0 {
        noun = Rc::get_mut(contents)?.take();
    }
    let Form::Array(array) = &mut noun.0 else { return None };
    let buffer = match &mut Rc::get_mut(array)?.buffer {
        Buffer::Borrowed(owner) => &mut Rc::get_mut(owner)?.buffer,
        own => own,
    };
    Noun::vector(buffer).map(mem::take)
}
