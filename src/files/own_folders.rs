//! minij's own folders, in the platform's places for them. None is made until something is stored there.

use std::env;
use std::path::PathBuf;

/// For installed add-ons.
pub fn data() -> Option<PathBuf> {
    folder("XDG_DATA_HOME", ".local/share", "LOCALAPPDATA")
}

/// For `startup.ijs`.
pub fn configuration() -> Option<PathBuf> {
    folder("XDG_CONFIG_HOME", ".config", "APPDATA")
}

/// For the REPL's history.
pub fn state() -> Option<PathBuf> {
    folder("XDG_STATE_HOME", ".local/state", "LOCALAPPDATA")
}

fn folder(unix_variable: &str, in_unix_home: &str, windows_variable: &str) -> Option<PathBuf> {
    let variable = if cfg!(windows) { windows_variable } else { unix_variable };
    let in_home = if cfg!(target_os = "macos") { "Library/Application Support" } else { in_unix_home };
    let chosen = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(|| Some(env::home_dir()?.join(in_home)))?.join("minij"))
}
