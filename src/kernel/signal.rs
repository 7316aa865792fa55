//! The system's signal for Ctrl-C, where the standard library has no word for it.

/// What a shell reports for a process that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

/// Whether the parent asked for Ctrl-C to be ignored, as a shell does for a command in the background.
pub fn is_ctrl_c_ignored() -> bool {
    #[cfg(unix)]
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only writes the current one.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, std::ptr::null(), &raw mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
    }
    #[cfg(not(unix))]
    false
}

/// Ends the process by the signal itself. A shell stops its own loop only for a child that died so.
pub fn die_of_ctrl_c() -> ! {
    #[cfg(unix)]
    // SAFETY: the default action runs no code of this process.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    // The first process of a container survives the signal.
    std::process::exit(INTERRUPTED.into())
}
