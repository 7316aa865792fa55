//! `1!:` Folders, and the files in them.

use super::{files, time};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::disk;
use std::fs::{self, Metadata};
use std::path::Path;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("1!:0").monad(Monad::interpreted("Directory", INFINITE, directory).help(
        "The name, time, size, permissions, attributes and mode of each file that matches a pattern.",
        "$ 1!:0 '*.none'",
    )),
    Primitive::verb("1!:5")
        .monad(Monad::interpreted("Make folder", 0, make_folder).help("Makes a folder.", "1!:55 <'new' [ 1!:5 <'new'")),
    Primitive::verb("1!:7")
        .monad(
            Monad::interpreted("Permissions", 0, permissions)
                .help("A file's permissions, as in rw-r--r--.", "# 1!:7 <'.'"),
        )
        .dyad(
            Dyad::interpreted("Set permissions", [1, 0], set_permissions)
                .help("Sets a file's permissions.", "'rw-------' 1!:7 <'a.txt' [ '' 1!:2 <'a.txt'"),
        ),
    Primitive::verb("1!:43").monad(
        Monad::new("Current folder", INFINITE, |_| {
            disk::attempt(Path::new("."), |_| std::env::current_dir()).map(disk::name)
        })
        .help("The working folder.", "0 < # 1!:43 ''"),
    ),
    Primitive::verb("1!:44")
        .monad(Monad::new("Change folder", INFINITE, change_folder).help("Sets the working folder.", "$ 1!:44 '.'")),
    Primitive::verb("1!:55").monad(
        Monad::interpreted("Erase file", 0, erase)
            .help("Removes a file or an empty folder.", "1!:55 <'a.txt' [ '' 1!:2 <'a.txt'"),
    ),
];

const PERMISSION_LETTERS: &[u8; 9] = b"rwxrwxrwx";

fn directory(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    const COLUMNS: usize = 6;
    let text = disk::plausible_name(&y)?.opened_atom().to_text()?;
    let (folder, name) = text.split_at(text.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    // Two stars mean no more than one, and a bracket that is never closed stands for itself.
    let pattern = glob::Pattern::new(&name.replace("**", "*")).ok();
    let is_wanted = |found: &str| found == name || pattern.as_ref().is_some_and(|pattern| pattern.matches(found));
    let entries = fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
    let mut entries: Vec<_> = entries.filter(|entry| is_wanted(&entry.file_name().to_string_lossy())).collect();
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    let rows: Vec<Noun> = entries.iter().filter_map(row).flatten().collect();
    Ok(Noun::new(&[rows.len() / COLUMNS, COLUMNS], rows))
}

fn row(entry: &fs::DirEntry) -> Option<[Noun; 6]> {
    let details = fs::metadata(entry.path()).or_else(|_| entry.metadata()).ok()?;
    let flag = |is_set: bool, letter: u8| if is_set { letter } else { b'-' };
    let hidden = flag(entry.file_name().as_encoded_bytes().starts_with(b"."), b'h');
    let (folder, letters) = (flag(details.is_dir(), b'd'), permission_letters(&details));
    Some([
        disk::name(entry.file_name()),
        Noun::list(time::calendar_fields(details.modified().ok()?.into()).to_vec()),
        Noun::atom(details.len() as i64),
        Noun::text(&letters[..3]),
        Noun::text([flag(details.permissions().readonly(), b'r'), hidden, b'-', b'-', folder, b'-']),
        Noun::text([&[folder], &letters[..]].concat()),
    ])
}

fn permission_letters(details: &Metadata) -> [u8; 9] {
    #[cfg(unix)]
    let mode = std::os::unix::fs::PermissionsExt::mode(&details.permissions());
    #[cfg(not(unix))]
    let mode = if details.permissions().readonly() { 0o444 } else { 0o666 };
    std::array::from_fn(|at| if mode & 0o400 >> at == 0 { b'-' } else { PERMISSION_LETTERS[at] })
}

fn permissions(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    Ok(Noun::text(permission_letters(&disk::attempt(&files::path(j, &y)?, fs::metadata)?)))
}

fn set_permissions(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (letters, path) = (x.to_bytes()?, files::path(j, &y)?);
    if letters.len() != 9 || letters.iter().zip(PERMISSION_LETTERS).any(|(given, set)| given != set && *given != b'-') {
        return Err(Class::Domain.because("permissions are nine letters, as in rwxr-xr--"));
    }
    let mode = letters.iter().fold(0u32, |mode, &letter| 2 * mode + u32::from(letter != b'-'));
    let mut permissions = disk::attempt(&path, fs::metadata)?.permissions();
    #[cfg(unix)]
    std::os::unix::fs::PermissionsExt::set_mode(&mut permissions, mode);
    #[cfg(not(unix))]
    permissions.set_readonly(mode & 0o200 == 0);
    disk::attempt(&path, |path| fs::set_permissions(path, permissions)).map(|()| Noun::empty_table())
}

fn make_folder(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    disk::attempt(&files::path(j, &y)?, fs::create_dir).map(|()| Noun::atom(true))
}

fn change_folder(y: Noun) -> Result<Noun> {
    let path = disk::path(&y)?;
    std::env::set_current_dir(&path)
        .map_err(|cause| Class::Interface.because(format!("{}: {cause}", path.display())))?;
    Ok(Noun::empty())
}

fn erase(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let path = files::path(j, &y)?;
    let is_folder = disk::attempt(&path, fs::symlink_metadata)?.is_dir();
    disk::attempt(&path, if is_folder { fs::remove_dir } else { fs::remove_file })?;
    _ = files::close(j, y);
    Ok(Noun::atom(true))
}
