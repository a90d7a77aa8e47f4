//! The vendor's own structs, for the drop-in `convert_*` functions.
//!
//! Programs have filled these structs for years, so only what cannot work is refused. The bounds
//! here are therefore wider than those of [`Record::validate`](gnss_proto::Record::validate).

use gnss_proto::text::Text;
use gnss_proto::{Invalid, Kind, Sat, System};

use super::layout::{Role, bits};
use super::{Format, GlonassSigns, Member, id};

/// Refuses an id outside the format's system, and an available record with an impossible orbit.
/// A GLONASS record may have either form of signs.
// Each `convert_` function passes a constant format, and so links the checks of that format alone.
#[inline(always)]
pub fn check(format: Format, id: i32, bytes: &[u8]) -> Result<(), Invalid> {
    let system = format.system();
    let (first, last) = id::range(system).unwrap_or_default();
    Invalid::check("sat_id", id.into(), first.into(), last.into())?;
    if format.available().get(bytes) == 0 {
        return Ok(());
    }
    let (min, max) = match system {
        System::Galileo => (5100, 5700),
        System::Beidou => (5100, 6700),
        _ => (4900, 5400),
    };
    let number = match format {
        Format::GlonassEphemeris => bits!(GlonassEphemeris.n).get(bytes),
        _ => id as u32 - first + 1,
    };
    let sat = Sat::new(system, number).ok();
    let bounded = |field, value: u32, min, max| {
        let mut checked = Invalid::check(field, value.into(), min, max);
        if let Err(invalid) = &mut checked {
            invalid.sat = sat;
        }
        checked
    };
    let (root_a, fraction_bits, eccentricity) = match format {
        Format::GpsEphemeris => (bits!(GpsEphemeris.root_a), 19, Some(bits!(GpsEphemeris.eccentricity))),
        Format::GalileoEphemeris => (bits!(GalileoEphemeris.root_a), 19, Some(bits!(GalileoEphemeris.eccentricity))),
        Format::BeidouEphemeris => (bits!(BeidouEphemeris.root_a), 19, Some(bits!(BeidouEphemeris.eccentricity))),
        Format::GpsAlmanac => (bits!(GpsAlmanac.root_a), 11, None),
        Format::BeidouAlmanac => (bits!(BeidouAlmanac.root_a), 11, None),
        Format::GlonassEphemeris => {
            let radius =
                |signs| bounded("orbit radius (km) from xn, yn, zn", glonass_radius_km(signs, bytes), 24_000, 27_000);
            return radius(GlonassSigns::Magnitude).or_else(|_| radius(GlonassSigns::Complement));
        }
        // These are offsets from a nominal orbit, too narrow to leave it.
        Format::GlonassAlmanac | Format::GalileoAlmanac => return Ok(()),
    };
    bounded("root_a", root_a.get(bytes), min << fraction_bits, max << fraction_bits)?;
    bounded("eccentricity", eccentricity.map_or(0, |bits| bits.get(bytes)), 0, 1 << 31)
}

fn glonass_radius_km(signs: GlonassSigns, bytes: &[u8]) -> u32 {
    let position = [bits!(GlonassEphemeris.xn), bits!(GlonassEphemeris.yn), bits!(GlonassEphemeris.zn)];
    let km = position.map(|bits| signs.decode(bits.get(bytes), bits.width()).unsigned_abs() >> 11);
    km.iter().map(|km| km * km).sum::<u32>().isqrt()
}

/// The reserved members that do not hold what the vendor demands, each with what it does hold.
/// `nvm_reliable` is never among them: the manual asks for 1, but a real dump has 0.
pub fn wrong_reserved(format: Format, bytes: &[u8]) -> impl Iterator<Item = (&'static Member, u32)> {
    let members = format.members().iter().filter(|member| member.role != Role::SentAsOne);
    let values = members.map(|member| (member, member.bits.get(bytes)));
    values.filter(|(member, value)| member.required().is_some_and(|required| required != *value))
}

/// Appends what the vendor's sample prints: the sentence without checksum or line end.
#[inline]
pub fn write(kind: Kind, id: u32, bytes: &[u8], out: &mut Text<'_>) {
    write_body(kind, id, bytes, out.byte(b'$'));
}

#[inline]
pub(super) fn write_body(kind: Kind, id: u32, bytes: &[u8], out: &mut Text<'_>) {
    out.str(if kind == Kind::Ephemeris { "PSTMEPHEM," } else { "PSTMALMANAC," });
    out.number(id.into()).byte(b',').number(bytes.len() as i64).byte(b',');
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    if let Some(digits) = out.reserve(2 * bytes.len()) {
        for (pair, byte) in digits.chunks_exact_mut(2).zip(bytes) {
            (pair[0], pair[1]) = (digit(byte >> 4), digit(byte & 15));
        }
    }
}
