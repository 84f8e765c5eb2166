// The inbox gathers what is derived for one shard, so that no kernel writes to a matrix that it reads. It is a hash
// table of tiles. put.wgsl fills it, place.wgsl finds its tiles their places, and merge.wgsl leaves it all zeros again.

struct Parcel {
  key: atomic<u32>,
  // One entry of the list of the parcels in use. It is about any parcel, not this one.
  listed: u32,
  bits: array<atomic<u32>, SIDE>,
}

struct Inbox {
  // The length of the list. It passes the shard's capacity if, and only if, something may have been dropped.
  count: atomic<u32>,
  // A copy of `count` that stands still while merge.wgsl resets it.
  placed: u32,
  // A search for a parcel gave up.
  hasDropped: atomic<u32>,
  parcels: array<Parcel>,
}

@group(0) @binding(1) var<storage, read_write> inbox: Inbox;
