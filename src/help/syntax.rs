//! Help for the words that have no record, since they are not values.

/// The spelling, name, summary and example of each.
#[rustfmt::skip]
pub const SYNTAX: &[(&str, &str, &str, &str)] = &[
    ("=:", "Global Assignment", "Gives a value to a name in the current locale. Quoted names take one item each.", "] 'a b' =: 3 4"),
    ("=.", "Local Assignment", "Gives a value to a name that lasts until the definition ends.", "{{ n * n =. y + 1 }} 3"),
    ("_", "Negative Sign", "Begins a negative number. Alone it is infinity; __ is its negative, and _. is NaN.", "_1 + 2 _ __"),
    ("'", "Quote", "Encloses characters. Two quotes inside stand for one.", "# 'it''s'"),
    ("(", "Parentheses", "Run what they enclose first. Verbs side by side in them make a hook or a fork.", "(+/ % #) 1 2 6"),
    ("NB.", "Comment", "The rest of the line is ignored.", "2 + 3 NB. five"),
    ("{{", "Direct Definition", "Defines a verb in x and y, or a modifier if u, v, m or n occurs, up to the matching }}.", "3 {{ x + 2 * y }} 4"),
    ("if.", "If", "Runs the block after do. unless the test's first atom is 0.", "{{ if. y > 0 do. 'up' else. 'down' end. }} 5"),
    ("elseif.", "Else If", "Makes another test, when those before it failed.", "{{ if. y > 0 do. 'up' elseif. y < 0 do. 'down' end. }} _5"),
    ("else.", "Else", "Begins the block that runs when every test failed.", "{{ if. y do. 'yes' else. 'no' end. }} 0"),
    ("do.", "Do", "Ends a test and begins its block.", "{{ if. y do. 'yes' end. }} 1"),
    ("end.", "End", "Ends a control structure.", "{{ if. y do. 'yes' end. }} 1"),
    ("while.", "While", "Repeats a block for as long as its test holds.", "{{ while. y < 100 do. y =. 2 * y end. }} 3"),
    ("whilst.", "Whilst", "As while., but the first test is skipped.", "{{ whilst. y < 0 do. y =. 2 * y end. }} 3"),
    ("for.", "For", "Runs a block once for each item. for_k. names the item k and its index k_index.", "{{ for_k. 1 2 3 do. y =. y + k end. }} 0"),
    ("break.", "Break", "Leaves the innermost loop.", "{{ while. 1 do. if. 9 < y =. +: y do. break. end. end. y }} 1"),
    ("continue.", "Continue", "Goes on to the innermost loop's next turn.", "{{ for_k. i. 5 do. if. 2 | k do. continue. end. y =. y , k end. }} ''"),
    ("select.", "Select", "Runs the block of the first case that matches a value.", "{{ select. y case. 1 do. 'one' case. do. 'other' end. }} 1"),
    ("case.", "Case", "A case of select. Its boxes are alternatives, and an empty case matches anything.", "{{ select. y case. 1;2 do. 'few' end. }} 2"),
    ("fcase.", "Falling Case", "A case that goes on into the next block.", "{{ select. y fcase. 1 do. case. 2 do. 'few' end. }} 1"),
    ("try.", "Try", "Runs a block, and on an error goes to the block after catch.", "{{ try. y + 1 catch. 'failed' end. }} 'a'"),
    ("catch.", "Catch", "Begins the block that runs after an error.", "{{ try. y + 1 catch. 'failed' end. }} 'a'"),
    ("catchd.", "Catch Unless Debugging", "The same as catch., since minij has no debugger.", "{{ try. y + 1 catchd. 'failed' end. }} 'a'"),
    ("catcht.", "Catch Throw", "Begins the block that runs when a verb that was called throws.", "{{ try. {{ throw. }} y catcht. 'caught' end. }} 0"),
    ("throw.", "Throw", "Leaves every definition up to the nearest caller with a catcht.", "{{ try. {{ throw. }} y catcht. 'caught' end. }} 0"),
    ("assert.", "Assert", "Gives assertion failure unless the sentence after it gives only 1s.", "{{ assert. y > 0 }} 1 2"),
    ("return.", "Return", "Ends the definition with the last result so far.", "{{ if. y do. 'early' return. end. 'late' }} 1"),
    ("goto_name.", "Go To", "Jumps to label_name.", "{{ goto_a. y =. 0 label_a. y }} 5"),
    ("label_name.", "Label", "Marks where goto_name. jumps to.", "{{ goto_a. y =. 0 label_a. y }} 5"),
];

/// The spelling under which a word is listed above, if that is not its own.
pub fn listed_as(word: &str) -> &str {
    match word.split_once('_').filter(|_| word.ends_with('.')) {
        Some(("for", _)) => "for.",
        Some(("goto", _)) => "goto_name.",
        Some(("label", _)) => "label_name.",
        _ => match word {
            ")" => "(",
            "}}" => "{{",
            "__" | "_." => "_",
            _ => word,
        },
    }
}
