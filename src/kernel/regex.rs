//! A safe interface to PCRE2, the library of regular expressions that J uses.
//!
//! The `pcre2` crate cannot set the limits of a match, and checks the whole text for UTF-8 at every match.

use super::{interrupt, memory};
use crate::error::{Class, Error, Result};
use pcre2_sys::*;
use std::ffi::c_int;
use std::ptr::{self, NonNull};

/// The start and length of a group that took no part in a match.
pub const ABSENT: [i64; 2] = [-1, 0];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Options {
    /// Whether a character is UTF-8 rather than a byte.
    pub is_utf8: bool,
    /// Whether `^` and `$` match at each line.
    pub is_multiline: bool,
}

/// Why a pattern is wrong, and at which byte.
pub struct Refusal {
    pub reason: String,
    pub offset: usize,
}

/// How hard a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// It needs no memory, and soon gives up, so a short text cannot hold up Ctrl-C.
    Brief,
    Full,
}

/// An object of PCRE2's, and the function that frees it.
struct Owned<T> {
    pointer: NonNull<T>,
    free: unsafe extern "C" fn(*mut T),
}

impl<T> Owned<T> {
    /// # Safety
    ///
    /// `pointer` is null, or else nothing else owns it and `free` is the function for it.
    unsafe fn new(pointer: *mut T, free: unsafe extern "C" fn(*mut T)) -> Option<Self> {
        NonNull::new(pointer).map(|pointer| Self { pointer, free })
    }

    fn get(&self) -> *mut T {
        self.pointer.as_ptr()
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: `new` was promised that this is the only owner, and that the function suits it.
        unsafe { (self.free)(self.get()) }
    }
}

pub struct Regex {
    code: Owned<pcre2_code_8>,
    is_utf8: bool,
    groups: usize,
}

// SAFETY: PCRE2 never changes compiled code, and lets any number of threads match with it.
unsafe impl Send for Regex {}
// SAFETY: as for `Send`.
unsafe impl Sync for Regex {}

impl Regex {
    /// As in J, a line ends with CR, LF or both.
    pub fn new(pattern: &[u8], options: Options) -> Result<Self, Refusal> {
        // `\C` could end a match inside a character, and PCRE2 does not define what happens after that.
        let flags = if options.is_utf8 { PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C } else { PCRE2_NEVER_UTF };
        let flags = flags | if options.is_multiline { PCRE2_MULTILINE } else { 0 };
        let mut code_of_error = PCRE2_ERROR_NOMEMORY;
        let mut offset = 0;
        let mut captures = 0u32;
        // SAFETY: each object is checked for null and freed by its own function. The pattern is read within its
        // length, and the count of captures is a `u32`.
        let code = unsafe {
            let context = Owned::new(pcre2_compile_context_create_8(ptr::null_mut()), pcre2_compile_context_free_8);
            let code = context.and_then(|context| {
                pcre2_set_newline_8(context.get(), PCRE2_NEWLINE_ANYCRLF);
                pcre2_set_bsr_8(context.get(), PCRE2_BSR_ANYCRLF);
                let (error, at) = (&raw mut code_of_error, &raw mut offset);
                let code = pcre2_compile_8(start_of(pattern), pattern.len(), flags, error, at, context.get());
                Owned::new(code, pcre2_code_free_8)
            });
            code.inspect(|code| {
                // Where machine code cannot be made, PCRE2 interprets the pattern.
                pcre2_jit_compile_8(code.get(), PCRE2_JIT_COMPLETE);
                pcre2_pattern_info_8(code.get(), PCRE2_INFO_CAPTURECOUNT, (&raw mut captures).cast());
            })
        };
        let code = code.ok_or_else(|| Refusal { reason: message(code_of_error), offset })?;
        Ok(Self { code, is_utf8: options.is_utf8, groups: 1 + captures as usize })
    }

    /// The number of groups, with the whole match as the first.
    pub fn groups(&self) -> usize {
        self.groups
    }

    /// The start and length of each group of up to `most` matches.
    pub fn spans(&self, text: &[u8], most: usize, effort: Effort) -> Result<Vec<[i64; 2]>> {
        let mut search = Search::new(self, text, effort)?;
        let mut spans = Vec::new();
        let mut from = 0;
        for _ in 0..most {
            interrupt::poll()?;
            let Some(ends) = search.find(from)? else { break };
            memory::grow(&mut spans, self.groups)?;
            spans.extend(ends.iter().map(|&[start, end]| match start {
                PCRE2_UNSET => ABSENT,
                _ => [start as i64, end.saturating_sub(start) as i64],
            }));
            // As in J, an empty match that lies ahead is found again from where it stands.
            from = ends[0][1].max(from + 1);
            from = search.characters.map_or(from, |characters| characters.ceil_char_boundary(from));
            if from >= text.len() {
                break;
            }
        }
        Ok(spans)
    }
}

struct Search<'a> {
    regex: &'a Regex,
    text: &'a [u8],
    /// The same text, if the pattern reads it as UTF-8.
    characters: Option<&'a str>,
    found: Owned<pcre2_match_data_8>,
    context: Owned<pcre2_match_context_8>,
    /// The context points to it.
    _stack: Option<Owned<pcre2_jit_stack_8>>,
}

impl<'a> Search<'a> {
    fn new(regex: &'a Regex, text: &'a [u8], effort: Effort) -> Result<Self> {
        const FIRST_STACK: usize = 32 << 10;
        let characters = regex.is_utf8.then(|| str::from_utf8(text)).transpose();
        let characters = characters.map_err(|_| Class::Domain.because("the text is not UTF-8"))?;
        let (backtracks, room) = match effort {
            Effort::Brief => (5_000, FIRST_STACK),
            Effort::Full => (10_000_000, room_for_backtracking()),
        };
        // SAFETY: each object is checked for null and freed by its own function. The stack lives as long as the
        // context that points to it.
        unsafe {
            let found = pcre2_match_data_create_from_pattern_8(regex.code.get(), ptr::null_mut());
            let found = Owned::new(found, pcre2_match_data_free_8).ok_or(Class::OutOfMemory)?;
            let context = pcre2_match_context_create_8(ptr::null_mut());
            let context = Owned::new(context, pcre2_match_context_free_8).ok_or(Class::OutOfMemory)?;
            pcre2_set_match_limit_8(context.get(), backtracks);
            pcre2_set_heap_limit_8(context.get(), (room >> 10) as u32);
            // A cap on the address space shows only when a stack is refused.
            let stack = halvings(room).take_while(|&size| size > FIRST_STACK).find_map(|size| {
                Owned::new(pcre2_jit_stack_create_8(FIRST_STACK, size, ptr::null_mut()), pcre2_jit_stack_free_8)
            });
            if let Some(stack) = &stack {
                pcre2_jit_stack_assign_8(context.get(), None, stack.get().cast());
            }
            Ok(Self { regex, text, characters, found, context, _stack: stack })
        }
    }

    /// The start and end of each group of the first match at or after `from`.
    fn find(&mut self, from: usize) -> Result<Option<&[[usize; 2]]>> {
        assert!(self.characters.is_none_or(|characters| characters.is_char_boundary(from)));
        let (code, found, context) = (self.regex.code.get(), self.found.get(), self.context.get());
        // SAFETY: the text is read within its length. If the pattern takes it for UTF-8, then it is, and `from`
        // begins a character.
        match unsafe {
            pcre2_match_8(code, start_of(self.text), self.text.len(), from, PCRE2_NO_UTF_CHECK, found, context)
        } {
            PCRE2_ERROR_NOMATCH => Ok(None),
            failure @ ..0 => Err(too_hard(failure)),
            // SAFETY: match data made from the pattern has a pair for each group, and a match sets them all.
            _ => Ok(Some(unsafe {
                std::slice::from_raw_parts(pcre2_get_ovector_pointer_8(found).cast(), self.regex.groups)
            })),
        }
    }
}

/// A gigabyte, or as much less as can be had twice over. Pages are mapped only as a match reaches them.
fn room_for_backtracking() -> usize {
    halvings(1 << 30).find(|&room| memory::require(2 * room).is_ok()).unwrap_or(0)
}

fn halvings(size: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(size), |&size| (size > 1).then_some(size / 2))
}

/// An empty slice may point anywhere, and PCRE2 wants a real address even then.
fn start_of(bytes: &[u8]) -> *const u8 {
    if bytes.is_empty() { c"".as_ptr().cast() } else { bytes.as_ptr() }
}

fn too_hard(code: c_int) -> Error {
    Class::Limit.because(format!("the pattern cannot be matched: {}", message(code)))
}

fn message(code: c_int) -> String {
    let mut buffer = [0; 256];
    // SAFETY: the call writes within the length that it is given.
    let length = unsafe { pcre2_get_error_message_8(code, buffer.as_mut_ptr(), buffer.len()) };
    String::from_utf8_lossy(&buffer[..length.max(0) as usize]).into_owned()
}
