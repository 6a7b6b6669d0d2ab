//! Removes half-written files when the process is told to stop.

/// Watches for Ctrl-C and its kin on a thread of its own, then dies of the signal as usual.
#[cfg(unix)]
pub(crate) fn clean_up_on_interrupt() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    // Outputs are renamed into place when whole, so a failure here only risks a stray file.
    let _ = std::thread::Builder::new().spawn(|| {
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])
            && let Some(signal) = signals.forever().next()
        {
            squid_dl_facts::discard_unfinished_files();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
pub(crate) fn clean_up_on_interrupt() {}
