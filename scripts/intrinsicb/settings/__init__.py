"""The keys, presets and limits, and what each dataset depends on."""
