//! How much memory the process may still take. GMP aborts when an allocation fails, so the
//! question has to be asked before the work.

use std::fs::read_to_string;
use std::path::Path;

use crate::{Error, Result};

/// Asking the system takes longer than a request this small does.
const NEVER_CHECKED: f64 = 2e6;

/// Address space that glibc reserves for each thread's allocations, and then the thread's stack.
const RESERVED_PER_THREAD: f64 = 66.0 * 1024.0 * 1024.0;

/// Whether `bytes` more fit, or else how many would.
pub fn shortfall(bytes: f64) -> Option<f64> {
    (bytes > NEVER_CHECKED).then(available).filter(|&room| bytes > room)
}

/// Refuses work on `what` that needs more than the process may take.
pub fn ensure(bytes: f64, what: &str) -> Result<()> {
    shortfall(bytes).map_or(Ok(()), |room| Err(Error::Limit(refusal(what, bytes, room))))
}

pub fn refusal(what: &str, bytes: f64, room: f64) -> String {
    format!("{what} would need about {} of memory, and {} is available", size(bytes), size(room))
}

fn size(bytes: f64) -> String {
    match bytes / f64::from(1 << 20) {
        mib if mib < 1024.0 => format!("{mib:.0} MiB"),
        mib if mib < 1024.0 * 1024.0 => format!("{:.1} GiB", mib / 1024.0),
        mib => format!("{:.1} TiB", mib / 1024.0 / 1024.0),
    }
}

/// The least room under the machine's memory, a container's limit and the process's own limits.
fn available() -> f64 {
    let membership = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let machine = field(Path::new("/proc/meminfo"), "MemAvailable:").map(|kib| kib * 1024.0);
    let container = container_room(Path::new("/sys/fs/cgroup"), &membership);
    let rooms = [machine.or_else(physical_memory), container, process_room()];
    rooms.into_iter().flatten().fold(f64::INFINITY, f64::min).max(0.0)
}

/// The number that follows `key` at the start of a line.
fn field(file: &Path, key: &str) -> Option<f64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
}

/// The least room in the control groups of `membership` and their ancestors, version 1 or 2.
fn container_room(root: &Path, membership: &str) -> Option<f64> {
    let room_in = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, limit, usage, cache) = match controllers {
            "" => ("", "memory.max", "memory.current", "inactive_file "),
            "memory" => {
                ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file ")
            }
            _ => return None,
        };
        let rooms = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let folder = root.join(mount).join(group);
            let used = field(&folder.join(usage), "").unwrap_or(0.0);
            let reclaimable = field(&folder.join("memory.stat"), cache).unwrap_or(0.0);
            Some(field(&folder.join(limit), "")? - used + reclaimable)
        });
        rooms.reduce(f64::min)
    };
    membership.lines().filter_map(room_in).reduce(f64::min)
}

#[cfg(unix)]
fn physical_memory() -> Option<f64> {
    // SAFETY: sysconf only reads a setting, and both names are valid.
    let (pages, size) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    (pages > 0 && size > 0).then_some(pages as f64 * size as f64)
}

/// The room under `ulimit -v` and `ulimit -d`.
#[cfg(unix)]
fn process_room() -> Option<f64> {
    let reserved = RESERVED_PER_THREAD * rayon::current_num_threads() as f64;
    let limits = [(libc::RLIMIT_AS, "VmSize:", reserved), (libc::RLIMIT_DATA, "VmData:", 0.0)];
    let rooms = limits.into_iter().filter_map(|(resource, usage, reserved)| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`, which is all that getrlimit writes.
        let known = unsafe { libc::getrlimit(resource, &raw mut limit) } == 0;
        (known && limit.rlim_cur != libc::RLIM_INFINITY).then(|| {
            let used = field(Path::new("/proc/self/status"), usage).unwrap_or(0.0) * 1024.0;
            limit.rlim_cur as f64 - used - reserved
        })
    });
    rooms.reduce(f64::min)
}

#[cfg(not(unix))]
fn physical_memory() -> Option<f64> {
    None
}

#[cfg(not(unix))]
fn process_room() -> Option<f64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_control_group_counts() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("pod/memory.max", "1000"),
            ("pod/memory.current", "400"),
            ("pod/memory.stat", "anon 300\ninactive_file 100"),
            ("pod/job/memory.max", "max"),
            ("memory/memory.limit_in_bytes", "500"),
        ];
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        assert_eq!(container_room(root.path(), "0::/pod/job\n"), Some(700.0));
        assert_eq!(container_room(root.path(), "3:cpu:/x\n4:memory:/docker/1\n"), Some(500.0));
        assert_eq!(container_room(root.path(), "0::/\n"), None);
    }
}
