//! Telling a port from a file, for a reader that would otherwise wait for the port's end.

use std::fs::File;
use std::io::IsTerminal;

/// Whether the open file of this name is a serial port, or one of Linux's GNSS devices. Those and
/// Windows's ports are not terminals.
pub fn is_port(name: &str, file: &File) -> bool {
    let name = name.to_lowercase();
    let is_named = name.starts_with("/dev/gnss") || name.trim_start_matches(['\\', '.']).starts_with("com");
    file.is_terminal() || (is_named && is_device(file))
}

#[cfg(unix)]
fn is_device(file: &File) -> bool {
    use std::os::unix::fs::FileTypeExt;
    file.metadata().is_ok_and(|metadata| metadata.file_type().is_char_device())
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn is_device(file: &File) -> bool {
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_CHAR, GetFileType};
    // SAFETY: the handle is open, and no memory is passed.
    unsafe { GetFileType(file.as_raw_handle()) == FILE_TYPE_CHAR }
}

#[cfg(not(any(unix, windows)))]
fn is_device(_: &File) -> bool {
    false
}
