//! Settings of glibc's allocator. They spend memory on speed, and change no result.

#![allow(unsafe_code)]

/// What is set aside for huge pages: about all that a large bake's first thread allocates, a software driver's textures
/// included. Only what is used takes memory.
const HUGE_BYTES: usize = 1 << 30;
const HUGE_PAGE: usize = 2 << 20;
/// glibc's own default.
const MOST_MAPPINGS: i32 = 1 << 16;
/// The mode in which Linux grants no more memory than it has.
const STRICT: &str = "2";

/// To be called while there is only one thread. `is_lavish` is for one bake that need not spare memory.
pub fn tune(is_lavish: bool) {
    keep_freed_memory();
    if is_lavish && unused_memory_is_free() {
        use_huge_pages();
    }
}

fn set(setting: i32, value: i32) {
    // SAFETY: this only sets a threshold, and no other thread exists.
    unsafe { libc::mallopt(setting, value) };
}

/// A bake frees and allocates rasters of a few MiB all the time. Left alone, glibc hands each back to the system, and
/// every page of the next one faults.
fn keep_freed_memory() {
    set(libc::M_MMAP_THRESHOLD, 9 << 20);
    set(libc::M_TRIM_THRESHOLD, 64 << 20);
}

/// Under `ulimit -v`, `ulimit -d` or strict accounting it is not, and threads and drivers may need what was set aside.
fn unused_memory_is_free() -> bool {
    let is_unlimited = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: it writes only `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) == 0 && limit.rlim_cur == libc::RLIM_INFINITY }
    };
    let overcommits = std::fs::read_to_string("/proc/sys/vm/overcommit_memory").is_ok_and(|mode| mode.trim() != STRICT);
    overcommits && is_unlimited(libc::RLIMIT_AS) && is_unlimited(libc::RLIMIT_DATA)
}

/// Grows the heap ahead of need and asks for huge pages there, which fault 512 times less often. The heap then never
/// shrinks.
fn use_huge_pages() {
    set(libc::M_TRIM_THRESHOLD, i32::MAX);
    // Other threads' heaps then grow in one step, not by a call to the system for each block.
    set(libc::M_TOP_PAD, 64 << 20);
    set(libc::M_MMAP_MAX, 0);
    let mut reserve = Vec::<u8>::new();
    if reserve.try_reserve_exact(HUGE_BYTES).is_ok() {
        let start = reserve.as_mut_ptr().map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        // SAFETY: the range lies within `reserve`, and this advice changes no byte of it.
        unsafe { libc::madvise(start.cast(), HUGE_BYTES - HUGE_PAGE, libc::MADV_HUGEPAGE) };
    }
    set(libc::M_MMAP_MAX, MOST_MAPPINGS);
}
