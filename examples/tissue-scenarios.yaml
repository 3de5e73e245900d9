# What-if questions for tissue-plant.yaml. docs/scenarios.md lists every kind of change.
scenarios:
  - name: 10% more demand
    changes:
      - { change: demand, scale: 1.1 }

  - name: Rewinder 1 breaks down
    changes:
      - { change: close, machine: Rewinder 1, period: W12 }

  - name: Breakdown, with overtime on Rewinder 2
    changes:
      - { change: close, machine: Rewinder 1, period: W12 }
      - { change: overtime, machine: Rewinder 2, set: 40, to: W13 }

  - name: Saturday shift on the folder
    changes:
      - { change: capacity, machine: Folder, add: 8 }

  - name: Quicker changeovers
    changes:
      - { change: changeover time, scale: 0.5 }
      - { change: changeover cost, add: -20% }
