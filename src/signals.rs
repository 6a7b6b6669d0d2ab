//! Keeps signals from leaving half-written files behind.

/// On Ctrl-C and its kin, removes the unfinished files and then dies of the signal as usual.
#[cfg(unix)]
pub(crate) fn install() {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // Outputs are renamed into place when whole, so a failure here only risks a stray file.
    let _ = std::thread::Builder::new().spawn(|| {
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])
            && let Some(signal) = signals.forever().next()
        {
            squid_dl_facts::discard_unfinished_files();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    // With any handler, a limit on file sizes fails the write, which is reported like a full disk.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
}

#[cfg(not(unix))]
pub(crate) fn install() {}
