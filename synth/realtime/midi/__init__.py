"""Channel messages become notes and offsets: router -> receiver -> controls, keyboard -> notes -> the allocator."""
