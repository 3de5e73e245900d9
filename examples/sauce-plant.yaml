# An invented sauce kitchen in two stages: a kettle mixes, and two lines fill.
# Sauce is in litres and jars are in cases; times are hours, and money is euros.
version: 1
name: Hillside sauce kitchen
periods: [Mon, Tue, Wed, Thu, Fri]

products:
  # Filled goods. Each case takes sauce and a set of jars on the day on which it is filled.
  - id: Tomato jars
    demand: [60, 80, 100, 80, 120]
    initialStock: 80
    holdingCost: 0.4
    backlogCost: 6
    components: [{ product: Tomato sauce, quantity: 6 }, { product: Empty jars, quantity: 1 }]
  - id: Pesto jars
    demand: [0, 40, 60, 40, 60]
    initialStock: 20
    holdingCost: 0.6
    lostSaleCost: 14 # Shops do not wait for it: what is not there on the day is lost.
    components: [{ product: Pesto, quantity: 3 }, { product: Empty jars, quantity: 1 }]
  - id: Tomato tubs
    demand: [0, 20, 0, 30, 20]
    holdingCost: 0.8
    backlogCost: 10
    components: [{ product: Tomato sauce, quantity: 20 }]

  # Mixed goods. Tomato sauce cools for a day before it can be filled, and the tanks hold only so much.
  - { id: Tomato sauce, initialStock: 700, holdingCost: 0.03, leadTime: 1, maxStock: 1500 }
  - { id: Pesto, holdingCost: 0.1, maxStock: 200 }

  # No machine makes these, so they are bought. The one delivery comes too late for some of Wednesday's demand.
  - { id: Empty jars, initialStock: 200, receipts: [0, 0, 0, 400, 0] }

machines:
  - id: Kettle
    capacity: 8
    spanPeriods: true # Cleaning may begin on one day and end on the next.
    initialProduct: Tomato sauce
    products:
      - { product: Tomato sauce, unitTime: 0.004, minLot: 600, maxLot: 800, setupTime: 0.5, setupCost: 20 }
      - { product: Pesto, unitTime: 0.02, minLot: 100, setupCost: 20 }
    changeovers:
      - { from: Tomato sauce, to: Pesto, time: 5, cost: 80 }
      - { from: Pesto, to: Tomato sauce, time: 4, cost: 120 }

  - id: Jar line
    capacity: 8
    initialProduct: Tomato jars
    products:
      - { product: Tomato jars, unitTime: 0.04, minLot: 20 }
      - { product: Pesto jars, unitTime: 0.05, minLot: 20 }
    defaultChangeover: { time: 1.5, cost: 60 }

  - id: Tub line
    capacity: 4
    products:
      - { product: Tomato tubs, unitTime: 0.08, from: Tue } # It is being serviced on Monday.
    changeovers:
      - { from: null, to: Tomato tubs, time: 1, cost: 40 } # Starting up from clean.

# One small crew does every changeover and setup. It takes two of them to clean the kettle.
resources:
  - id: Fitters
    capacity: [12, 12, 12, 12, 4] # Hours of work.
    uses:
      - { machine: Kettle, changeover: 2 }
      - { machine: Jar line, changeover: 1 }
      - { machine: Tub line, changeover: 1 }
