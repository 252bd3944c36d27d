device: "USB"
midi: ["keys"]
rate: 44100
buffer: 128
bank_folders: ["x"]
