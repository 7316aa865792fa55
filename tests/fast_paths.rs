//! A fast path changes no answer: each script prints the same however the interpreter is tuned.

use crate::support::{check_each, files, finish, minij};

/// A variable for the environment, and a number of threads.
const TUNINGS: [(&str, &str, &str); 3] =
    [("MINIJ_SIMD", "baseline", "1"), ("MINIJ_SIMD", "avx2", "3"), ("MINIJ_SIMD", "widest", "2")];

#[test]
fn agree_with_the_plain_paths() {
    check_each(&files("tests/fast_paths", "ijs"), |path| {
        let run = |(variable, value, threads)| {
            let folder = tempfile::tempdir().unwrap();
            finish(
                minij().current_dir(&folder).env(variable, value).args(["--threads", threads, "--echo"]).arg(path),
                "",
            )
        };
        let plain = run(("MINIJ_FAST_PATHS", "off", "1"));
        if plain.status != Some(0) {
            return vec![format!("{} stopped early:\n{}", path.display(), plain.errors)];
        }
        let difference = |tuning| {
            let tuned = run(tuning);
            let lines = || plain.output.lines().zip(tuned.output.lines().chain(["(nothing)"]));
            let at = lines().position(|(plain, tuned)| plain != tuned)?;
            let context: Vec<&str> = plain.output.lines().take(at + 1).skip(at.saturating_sub(2)).collect();
            let found = tuned.output.lines().nth(at).unwrap_or(&tuned.errors);
            Some(format!("{} with {tuning:?}:\n{}\nbut found\n{found}", path.display(), context.join("\n")))
        };
        TUNINGS.into_iter().filter_map(difference).collect()
    });
}
