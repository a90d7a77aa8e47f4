//! Taking turns on a receiver that several sessions of one host can reach at once.
//!
//! gpsd and most TCP servers copy the receiver's output to every client. Many replies do not name
//! their message, so two sessions that ask at once would each count the other's answers.

use std::io;
use std::net::SocketAddr;

#[cfg(any(target_os = "linux", target_os = "android"))]
use self::abstract_socket::{Lock, try_lock};
#[cfg(not(any(target_os = "linux", target_os = "android")))]
use self::lock_file::{Lock, try_lock};

/// One session's claim on a receiver. Dropping it ends the turn, and so does the end of the process.
#[derive(Debug)]
pub(super) struct Turn {
    lock_name: String,
    lock: Option<Lock>,
    has_warned: bool,
}

impl Turn {
    /// For a connection from `local` to `peer`. `device` is gpsd's path, or empty for a plain server.
    pub(super) fn new(local: SocketAddr, peer: SocketAddr, device: &str) -> Self {
        Self { lock_name: lock_name(local, peer, device), lock: None, has_warned: false }
    }

    /// False while another session has the turn. `link_name` is for a warning.
    pub(super) fn take(&mut self, link_name: &str) -> bool {
        self.take_by(try_lock, link_name)
    }

    fn take_by(&mut self, try_lock: fn(&str) -> io::Result<Option<Lock>>, link_name: &str) -> bool {
        if self.lock.is_some() {
            return true;
        }
        match try_lock(&self.lock_name) {
            Ok(lock) => {
                self.lock = lock;
                self.lock.is_some()
            }
            // A sandbox that forbids the lock must not keep the receiver from being assisted.
            Err(error) => {
                if !std::mem::replace(&mut self.has_warned, true) {
                    log::warn!("{link_name}: cannot be locked ({error}), so let only one run use it at a time");
                }
                true
            }
        }
    }

    pub(super) fn end(&mut self) {
        self.lock = None;
    }
}

/// Other releases and other programs must arrive at the same name, so it must never change.
fn lock_name(local: SocketAddr, peer: SocketAddr, device: &str) -> String {
    let address = peer.ip().to_canonical();
    // A connection to one of the host's own addresses starts from that address.
    let is_this_host = address.is_loopback() || address == local.ip().to_canonical();
    let host = if is_this_host { "localhost".into() } else { address.to_string() };
    // FNV-1a, since a socket's name holds 107 bytes and a device's path may be longer.
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    let hash = format!("{host} {device}").bytes().fold(0xCBF2_9CE4_8422_2325, step);
    format!("agnss-turn-{}-{hash:016x}", peer.port())
}

/// A name in Linux's abstract namespace needs no file and no permission, and systemd's `PrivateTmp` does not hide it.
#[cfg(any(target_os = "linux", target_os = "android"))]
mod abstract_socket {
    use std::io;
    #[cfg(target_os = "android")]
    use std::os::android::net::SocketAddrExt;
    #[cfg(target_os = "linux")]
    use std::os::linux::net::SocketAddrExt;
    use std::os::unix::net::{SocketAddr, UnixDatagram};

    pub(super) type Lock = UnixDatagram;

    /// `None` if another has the lock.
    pub(super) fn try_lock(name: &str) -> io::Result<Option<Lock>> {
        match UnixDatagram::bind_addr(&SocketAddr::from_abstract_name(name)?) {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse => Ok(None),
            result => result.map(Some),
        }
    }
}

/// The empty file stays: removing it would let two sessions lock two different files of one name.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod lock_file {
    use std::fs::File;
    use std::io;

    pub(super) type Lock = File;

    /// `None` if another has the lock.
    #[cfg(unix)]
    pub(super) fn try_lock(name: &str) -> io::Result<Option<Lock>> {
        use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};

        // macOS gives each user a `TMPDIR` of their own, and all users must find this file.
        let path = std::path::Path::new("/tmp").join(name);
        if let Ok(created) = File::create_new(&path) {
            created.set_permissions(PermissionsExt::from_mode(0o444))?;
        }
        crate::atomic::open_locked(&path, File::options().read(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK))
    }

    /// `None` if another has the lock.
    #[cfg(windows)]
    pub(super) fn try_lock(name: &str) -> io::Result<Option<Lock>> {
        crate::atomic::open_locked(&std::env::temp_dir().join(name), File::options().append(true).create(true))
    }

    #[cfg(not(any(unix, windows)))]
    pub(super) fn try_lock(_: &str) -> io::Result<Option<Lock>> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(local: &str, peer: &str, device: &str) -> String {
        lock_name(local.parse().unwrap(), peer.parse().unwrap(), device)
    }

    #[test]
    fn every_address_of_this_host_gives_one_lock() {
        let ours = name("127.0.0.1:50000", "127.0.0.1:2947", "/dev/ttyS1");
        for (local, peer) in [
            ("[::1]:50001", "[::1]:2947"),
            ("127.0.0.1:50002", "127.0.1.1:2947"),
            ("192.0.2.7:50003", "192.0.2.7:2947"),
            ("[::ffff:127.0.0.1]:50004", "[::ffff:127.0.0.1]:2947"),
        ] {
            assert_eq!(name(local, peer, "/dev/ttyS1"), ours, "{peer}");
        }
        assert_ne!(name("192.0.2.7:50000", "192.0.2.8:2947", "/dev/ttyS1"), ours);
        assert_ne!(name("127.0.0.1:50000", "127.0.0.1:2948", "/dev/ttyS1"), ours);
        assert_ne!(name("127.0.0.1:50000", "127.0.0.1:2947", "/dev/ttyS2"), ours);
    }

    #[test]
    fn a_lock_that_is_forbidden_stops_nothing() {
        let address = "127.0.0.1:1".parse().unwrap();
        let mut turn = Turn::new(address, address, "");
        assert!(turn.take_by(|_| Err(io::ErrorKind::PermissionDenied.into()), "link") && turn.has_warned);
    }
}
