# An invented tissue converter: three lines, eight products, six weeks.
# Quantities are pallets, times are hours, money is euros.
version: 1
name: Riverside tissue plant
periods: [W10, W11, W12, W13, W14, W15]
wholeUnits: true
warehouseCapacity: 900

products:
  - { id: Toilet 4-pack, demand: [310, 290, 340, 420, 300, 310], holdingCost: 3.5, backlogCost: 45, initialStock: 180 }
  - { id: Toilet 12-pack, demand: [220, 260, 240, 380, 250, 230], holdingCost: 3.8, backlogCost: 50, initialStock: 240 }
  - { id: Toilet recycled, demand: [90, 70, 110, 80, 120, 90], holdingCost: 3, backlogCost: 35, initialStock: 100 }
  - { id: Kitchen 2-roll, demand: [180, 200, 170, 260, 190, 210], holdingCost: 3.2, backlogCost: 40, initialStock: 90 }
  - { id: Kitchen printed, demand: [60, 0, 90, 140, 0, 70], holdingCost: 4.2, backlogCost: 55, initialStock: 65 }
  - { id: Napkins white, demand: [110, 120, 100, 150, 130, 110], holdingCost: 5, backlogCost: 60, initialStock: 40 }
  - { id: Napkins red, demand: [0, 40, 30, 90, 20, 30], holdingCost: 6, backlogCost: 70, batchSize: 10 }
  - { id: Facial boxes, demand: [70, 60, 80, 70, 90, 60], holdingCost: 7, backlogCost: 80, initialStock: 85 }

machines:
  - id: Rewinder 1
    capacity: 120
    overtime: { limit: 16, cost: 95 }
    initialProduct: Toilet 4-pack
    products:
      - { product: Toilet 4-pack, unitTime: 0.17, minLot: 80 }
      - { product: Toilet 12-pack, unitTime: 0.15, minLot: 80 }
      - { product: Toilet recycled, unitTime: 0.2, minLot: 60 }
    changeovers:
      - { from: Toilet 4-pack, to: Toilet 12-pack, time: 2, cost: 320 }
      - { from: Toilet 12-pack, to: Toilet 4-pack, time: 2, cost: 320 }
      # Recycled fibre leaves dust that must be cleaned out before white paper runs.
      - { from: Toilet recycled, to: Toilet 4-pack, time: 7, cost: 1100 }
      - { from: Toilet recycled, to: Toilet 12-pack, time: 8, cost: 1250 }
    defaultChangeover: { time: 3, cost: 450 }

  - id: Rewinder 2
    capacity: [80, 80, 40, 80, 80, 80] # overhaul in W12
    overtime: { limit: 16, cost: 95 }
    initialProduct: Kitchen 2-roll
    products:
      - { product: Kitchen 2-roll, unitTime: 0.21, minLot: 60 }
      - { product: Kitchen printed, unitTime: 0.27, minLot: 50 }
      - { product: Toilet 4-pack, unitTime: 0.24, unitCost: 2.5, minLot: 60 }
    changeovers:
      - { from: Kitchen 2-roll, to: Kitchen printed, time: 2.5, cost: 400 }
      - { from: Kitchen printed, to: Kitchen 2-roll, time: 4, cost: 620 }
      - { from: Kitchen printed, to: Toilet 4-pack, forbidden: true }
    defaultChangeover: { time: 6, cost: 900 }

  - id: Folder
    capacity: 80
    initialProduct: Napkins white
    products:
      - { product: Napkins white, unitTime: 0.28, minLot: 40 }
      - { product: Napkins red, unitTime: 0.32, minLot: 30 }
      - { product: Facial boxes, unitTime: 0.35, minLot: 40 }
    changeovers:
      - { from: Napkins white, to: Napkins red, time: 1, cost: 150 }
      - { from: Napkins red, to: Napkins white, time: 5, cost: 700 }
      - { from: Napkins red, to: Facial boxes, time: 9, cost: 1400 }
    defaultChangeover: { time: 4, cost: 520 }
