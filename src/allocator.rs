//! The process's memory allocator.

use std::ffi::{c_int, c_long};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Makes the allocator hand freed pages back at once, not a second later.
///
/// Evaluation frees large buffers as it goes. Holding on to them makes its peak memory up to 1.6
/// times as large, and saves no time that could be measured.
#[expect(unsafe_code, reason = "the mimalloc crate does not wrap its options")]
pub(crate) fn release_promptly() {
    /// `mi_option_purge_delay`, in milliseconds.
    const PURGE_DELAY: c_int = 15;

    unsafe extern "C" {
        fn mi_option_set(option: c_int, value: c_long);
    }
    // SAFETY: the call only stores an integer, which the allocator reads whenever it frees a page.
    unsafe { mi_option_set(PURGE_DELAY, 0) }
}
