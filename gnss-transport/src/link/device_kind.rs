//! Linux's character devices that need more than a serial port does: `/dev/gnssN` and `/dev/i2c-N`.

use std::fs;
use std::path::Path;

use super::{holders, printable};
use crate::{Error, ErrorKind};

/// Where Linux describes each `/dev/gnssN`.
pub(super) const GNSS_CLASS: &str = "/sys/class/gnss";

/// The file name of `path`, or of what it links to, if that is `prefix` and a number.
fn numbered_name(path: &Path, prefix: &str) -> Option<String> {
    let name_of = |path: &Path| {
        let name = path.file_name()?.to_str()?;
        name.strip_prefix(prefix)?.parse::<u32>().is_ok().then(|| name.to_owned())
    };
    fs::canonicalize(path).ok().and_then(|target| name_of(&target)).or_else(|| name_of(path))
}

/// `gnssN`, if `path` is such a device or a link to one.
pub(super) fn kernel_gnss_name(path: &Path) -> Option<String> {
    numbered_name(path, "gnss")
}

/// An I2C bus that is opened as a plain file has address 0, the general call, which every chip on it may obey.
pub(super) fn refuse_i2c_bus(path: &Path) -> Result<(), Error> {
    if numbered_name(path, "i2c-").is_none() {
        return Ok(());
    }
    let bus = printable(path);
    let message = format!("an I2C bus needs an address: write i2c:{bus} for a Teseo, or i2c:{bus}@0x42 for a u-blox");
    Err(Error::new(ErrorKind::InvalidArgument, message))
}

/// The warning for a `/dev/gnssN` that nothing is seen to keep awake once we close it.
/// `class` is [`GNSS_CLASS`] outside tests.
pub(super) fn suspend_warning(path: &Path, class: &Path) -> Option<String> {
    // The driver suspends the parent, which is the receiver's own device on its serial bus.
    let control = class.join(kernel_gnss_name(path)?).join("device/power/control");
    let stays_on = fs::read_to_string(&control).is_ok_and(|setting| setting.trim() == "on");
    (!stays_on && !holders::is_open_elsewhere(path)).then(|| {
        format!(
            "the last close suspends this device, and the u-blox and MediaTek drivers then cut its supply, so it may \
             lose what it is sent; run `gpsd -n` on it and give the port as gpsd://localhost, or write \"on\" to {}",
            printable(&control)
        )
    })
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::process::Command;

    use gnss_testkit::Scratch;

    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn a_gnss_device_is_warned_of_unless_it_is_held_open_or_kept_on() {
        let scratch = Scratch::new("suspend");
        let (device, link, class) = (scratch.join("gnss3"), scratch.join("receiver"), scratch.join("class"));
        let power = class.join("gnss3/device/power");
        fs::create_dir_all(&power).unwrap();
        fs::write(&device, "").unwrap();
        std::os::unix::fs::symlink(&device, &link).unwrap();

        fs::write(power.join("control"), "auto\n").unwrap();
        let warning = suspend_warning(&link, &class).unwrap();
        assert!(warning.contains("gpsd -n") && warning.ends_with("gnss3/device/power/control"), "{warning}");
        assert_eq!(suspend_warning(Path::new("/dev/null"), &class), None);

        let mut holder = Command::new("sleep").arg("300").stdin(File::open(&device).unwrap()).spawn().unwrap();
        let while_held = suspend_warning(&link, &class);
        holder.kill().and_then(|()| holder.wait()).unwrap();
        assert_eq!(while_held, None);

        fs::write(power.join("control"), "on\n").unwrap();
        assert_eq!(suspend_warning(&link, &class), None);
    }
}
