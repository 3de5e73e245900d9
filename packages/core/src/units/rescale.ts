import type { Plant, PlantMachine, PlantProduct, Units } from "../problem/plant.ts";

function divided(values: number[], by: number): number[] {
  return by === 1 || values.every((value) => value === 0 || value === Infinity)
    ? values
    : values.map((value) => value / by);
}

function productIn(
  product: PlantProduct,
  p: number,
  { quantity: quantities, money, room }: Units,
): PlantProduct {
  const quantity = quantities[p];
  const perUnit = quantity / money;
  return {
    id: product.id,
    demand: divided(product.demand, quantity),
    holdingCost: product.holdingCost * perUnit,
    backlogCost: product.backlogCost * perUnit,
    initialNet: product.initialNet / quantity,
    batchSize: product.batchSize / quantity,
    safetyStock: divided(product.safetyStock, quantity),
    shortfallCost: product.shortfallCost * perUnit,
    components: product.components.map((part) => ({
      product: part.product,
      quantity: (part.quantity * quantity) / quantities[part.product],
    })),
    leadTime: product.leadTime,
    maxStock: divided(product.maxStock, quantity),
    losable: divided(product.losable, quantity),
    lostSaleCost: product.lostSaleCost * perUnit,
    room: (product.room * quantity) / room,
    machines: product.machines,
  };
}

function machineIn(machine: PlantMachine, { quantity, time, money }: Units): PlantMachine {
  return {
    ...machine,
    capacity: divided(machine.capacity, time),
    overtimeLimit: divided(machine.overtimeLimit, time),
    overtimeCost: divided(machine.overtimeCost, money / time),
    routes: machine.routes.map((route) => ({
      product: route.product,
      unitTime: (route.unitTime * quantity[route.product]) / time,
      unitCost: (route.unitCost * quantity[route.product]) / money,
      minLot: route.minLot / quantity[route.product],
      maxLot: route.maxLot / quantity[route.product],
      first: route.first,
      last: route.last,
      setupTime: route.setupTime / time,
      setupCost: route.setupCost / money,
      perPeriod: divided(route.perPeriod, quantity[route.product]),
      pinned: divided(route.pinned, quantity[route.product]),
      changeCost: divided(route.changeCost, money),
    })),
    changeoverTime: machine.changeoverTime.map((row) => divided(row, time)),
    changeoverCost: machine.changeoverCost.map((row) => divided(row, money)),
    startUpTime: divided(machine.startUpTime, time),
    startUpCost: divided(machine.startUpCost, money),
    changeoverDone: machine.changeoverDone / time,
    runOwed: machine.runOwed && machine.runOwed / quantity[machine.routes[machine.initialRoute].product],
  };
}

/** The same plant, where one of each new unit is `factors` of its present ones. */
export function rescale(plant: Omit<Plant, "problem">, factors: Units): Omit<Plant, "problem"> {
  const { units } = plant;
  return {
    units: {
      quantity: units.quantity.map((unit, product) => unit * factors.quantity[product]),
      time: units.time * factors.time,
      money: units.money * factors.money,
      room: units.room * factors.room,
    },
    costOfLosingAll: plant.costOfLosingAll && plant.costOfLosingAll / factors.money,
    discrete: plant.discrete,
    periods: plant.periods,
    periodIds: plant.periodIds,
    warehouseCapacity: divided(plant.warehouseCapacity, factors.room),
    products: plant.products.map((product, p) => productIn(product, p, factors)),
    machines: plant.machines.map((machine) => machineIn(machine, factors)),
    orders: plant.orders.map((order) => ({
      ...order,
      lines: order.lines.map(({ product, quantity }) => ({
        product,
        quantity: quantity / factors.quantity[product],
      })),
      revenue: divided(order.revenue, factors.money),
    })),
    resources: plant.resources.map((resource) => ({
      ...resource,
      capacity: divided(resource.capacity, factors.time),
    })),
  };
}

/** The plant in the units of its problem. */
export function inStatedUnits(plant: Omit<Plant, "problem">): Omit<Plant, "problem"> {
  const { quantity, time, money, room } = plant.units;
  return rescale(plant, {
    quantity: quantity.map((unit) => 1 / unit),
    time: 1 / time,
    money: 1 / money,
    room: 1 / room,
  });
}
