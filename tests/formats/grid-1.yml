format: 1
profile: smoke
seed: [0, 1]
methods: [[linear, skeleton-cnn], all]
