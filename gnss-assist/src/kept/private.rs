//! Keeping the state from other users, since it holds a position. On Windows a file inherits who may read it
//! from its folder, and within the user's profile that is the user.

use std::fs::{DirBuilder, File};
use std::io;
use std::path::Path;

/// Creates a folder and its parents.
pub(super) fn create_folder(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// A failure is ignored, since FAT has no permissions.
#[cfg(unix)]
pub(super) fn restrict(file: &File) {
    let _ = file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600));
}

#[cfg(not(unix))]
pub(super) fn restrict(_: &File) {}
