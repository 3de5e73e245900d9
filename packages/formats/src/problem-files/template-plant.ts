import type { Problem, Weekday } from "@lotsmith/core";

const WORKDAYS: Weekday[] = ["Mon", "Tue", "Wed", "Thu", "Fri"];

/** An invented bottler, small enough to take in at a glance. Quantities are pallets and times are hours. */
export const TEMPLATE_PLANT: Problem = {
  version: 1,
  name: "Juice bottling plant",
  periods: 4,
  calendar: {
    start: "2027-03-01",
    period: "week",
    timeZone: "Europe/Berlin",
    closed: [{ from: "2027-03-26", reason: "Good Friday" }],
  },
  wholeUnits: true,
  warehouseCapacity: 500,
  products: [
    {
      id: "Apple 1L",
      family: "Apple",
      demand: [180, 160, 220, 200],
      holdingCost: 4,
      backlogCost: 60,
      initialStock: 90,
      safetyStock: 30,
      shortfallCost: 10,
    },
    {
      id: "Apple 250ml",
      family: "Apple",
      demand: [60, 80, 70, 90],
      holdingCost: 5,
      backlogCost: 70,
      initialStock: 70,
    },
    {
      id: "Orange 1L",
      family: "Orange",
      demand: [150, 170, 210, 160],
      holdingCost: 4.5,
      backlogCost: 65,
      initialStock: 120,
    },
    {
      id: "Orange 250ml",
      family: "Orange",
      demand: [50, 40, 80, 60],
      holdingCost: 5.5,
      backlogCost: 75,
      initialStock: 20,
      initialBacklog: 0,
    },
    {
      id: "Berry 1L",
      family: "Berry",
      demand: [0, 60, 40, 80],
      holdingCost: 7,
      backlogCost: 90,
      batchSize: 20,
    },
  ],
  machines: [
    {
      id: "Line 1",
      shifts: [
        { days: WORKDAYS, from: "06:00", to: "14:00" },
        { days: WORKDAYS, from: "14:00", to: "22:00" },
      ],
      overtime: { limit: 12, cost: 90 },
      initialProduct: "Apple 1L",
      products: [
        { product: "Apple 1L", unitTime: 0.18, minLot: 50 },
        { product: "Orange 1L", unitTime: 0.2, minLot: 50 },
        { product: "Berry 1L", unitTime: 0.25, minLot: 40 },
      ],
      changeovers: [
        { from: "Berry 1L", to: "Apple 1L", time: 6, cost: 900 },
        { from: "Berry 1L", to: "Orange 1L", time: 5, cost: 750 },
      ],
      defaultChangeover: { time: 2, cost: 300 },
    },
    {
      id: "Line 2",
      shifts: [{ days: WORKDAYS, from: "06:00", to: "18:00" }],
      closed: [{ from: "2027-03-17T10:00", to: "2027-03-18", reason: "Maintenance" }],
      initialProduct: "Orange 250ml",
      products: [
        { product: "Apple 1L", unitTime: 0.3, unitCost: 2, minLot: 30 },
        { product: "Apple 250ml", unitTime: 0.32, minLot: 30 },
        { product: "Orange 250ml", unitTime: 0.35, minLot: 30 },
      ],
      changeovers: [
        { from: "Apple 1L", to: "Apple 250ml", time: 0, cost: 0 },
        { from: "Apple 250ml", to: "Apple 1L", time: 0, cost: 0 },
        { from: "Orange 250ml", to: "Apple 1L", time: 3, cost: 450 },
        { from: "Orange 250ml", to: "Apple 250ml", time: 3, cost: 450 },
      ],
      defaultChangeover: { time: 2, cost: 300 },
    },
  ],
  orders: [
    {
      id: "Hotel chain",
      lines: [
        { product: "Apple 250ml", quantity: 30 },
        { product: "Orange 250ml", quantity: 30 },
      ],
      from: "2027-03-08",
      to: "2027-03-25",
      revenue: 7200,
      required: false,
    },
    {
      id: "Export",
      lines: [{ product: "Berry 1L", quantity: 40 }],
      from: "2027-03-15",
      to: "2027-03-24",
      revenue: 5600,
      required: true,
    },
  ],
};

/** The same changeovers as a planner would state them: by family, and once for all machines. */
export const TEMPLATE_CHANGEOVERS = [
  [null, "(any)", "(any)", 2, 300, null],
  ["Line 1", "Berry", "Apple", 6, 900, null],
  ["Line 1", "Berry 1L", "Orange 1L", 5, 750, null],
  ["Line 2", "Orange", "Apple", 3, 450, null],
];
