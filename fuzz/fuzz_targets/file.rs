//! Any bytes under a sound header are an error, or a batch that can be shown and written again.
#![no_main]

use cand::Batch;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((header, body)) = bytes.split_at_checked(28) else {
        assert!(Batch::decode(bytes).is_err());
        return;
    };
    let (length, checksum) = (body.len() as u64, xxhash_rust::xxh3::xxh3_64(body));
    let repaired = [&header[..12], &length.to_le_bytes(), &checksum.to_le_bytes(), body].concat();
    if let Ok(batch) = Batch::decode(&repaired) {
        assert!(batch.to_json(true).is_object());
        assert_eq!(Batch::decode(&batch.encode()), Ok(batch));
    }
});
