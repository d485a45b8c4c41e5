//! The local time zone. The calendar itself is in the bundled library `stamps`.

use std::ffi::CStr;

use crate::{
    cell::Cell,
    error::{Expect, Kind, Outcome},
    machine::Machine,
};

entries! {
    deterministic "$local_zone" / 4 => local_zone;
}

unsafe extern "C" {
    fn tzset();
}

/// At a time in seconds: how many seconds west of Greenwich the clocks are, the zone's name, and whether it is summer.
fn local_zone(machine: &mut Machine, [time, offset, name, is_summer]: [Cell; 4]) -> Outcome {
    let (east, zone, summer) = zone_at(time.expect_integer()?).ok_or_else(|| Kind::Representation("time").error())?;
    let (zone, summer) = (machine.atom(&zone), machine.truth(summer));
    Ok(machine.unify(offset, Cell::int(-east)) && machine.unify(name, zone) && machine.unify(is_summer, summer))
}

fn zone_at(seconds: i64) -> Option<(i64, String, bool)> {
    // SAFETY: all zeros is a valid `tm` and a valid place to write. The zone's name is a C string that lasts until the
    // next `tzset`, and a Prolog program has one thread.
    unsafe {
        let mut time: libc::tm = std::mem::zeroed();
        tzset();
        if libc::localtime_r(&seconds, &mut time).is_null() || time.tm_zone.is_null() {
            return None;
        }
        Some((time.tm_gmtoff, CStr::from_ptr(time.tm_zone).to_string_lossy().into_owned(), time.tm_isdst > 0))
    }
}
