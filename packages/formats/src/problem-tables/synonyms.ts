// The names that other programs give to tables and columns, as keys: in lower case, without spaces or punctuation.

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, "u");

const ID = "(?:id|code|no|nr|num|number|nummer|name)?";
const PRODUCT = `(?:product|item|sku|article|material|part|artikel|produkt|produit|producto)${ID}`;
const PIVOT_ROWS = "rowlabels|zeilenbeschriftungen";
const TIME = "(?:h|hr|hour|min|minute|sec|second)s?";
const UNIT = "(?:unit|pc|piece|case|pallet|kg|t|tonne)s?";
const QUANTITY = "(?:qty|quantity)";
const AMOUNT = `(?:order|ord|ordered|open|demand|forecast|required|sales|due|planned)?${QUANTITY}(?:ordered|open|due|required)?|(?:units|pcs|pieces|cases|boxes|cartons|bottles|pallets|kg|tonnes)|volume|menge|quantité|cantidad`;
const DUE =
  "(?:due|delivery|ship|shipping|need|needby|required|requested|requirement|req|promised?|demand|forecast)";
const SPAN = "(?:date|dt|day|week|wk|month|period|bucket)";
const DUE_DATE = `${DUE}(?:delivery)?${SPAN}|due|deadline|liefertermin|lieferdatum|termin`;
const HEADS = "(?:people|persons|operators|fitters|crew|staff|needed|use)";
const DURING = "(?:during|for|per|in|while|to)?";

export const SYNONYMS = {
  product: whole(`${PRODUCT}|${PIVOT_ROWS}`),
  machine: whole(
    `(?:machine|line|resource|productionline|workcent(?:er|re)|equipment|maschine|linie|arbeitsplatz)${ID}|${PIVOT_ROWS}`,
  ),
  order: whole(`(?:(?:sales|customer)?order|so|auftrag)${ID}`),
  period: whole(
    `${DUE_DATE}|(?:time|calendar|iso|plan|planning)?${SPAN}(?:no|nr|num|number|id|start|starting|commencing|of|due)?|kw|cw|woche|monat|datum|periode|semaine|mois`,
  ),
  dueDate: whole(`${DUE_DATE}|date`),
  quantity: whole(AMOUNT),
  demand: whole(`${AMOUNT}|forecast|fcst|sales(?:forecast)?|requirement|bedarf`),
  holdingCost: whole("(?:inventory|storage|carrying|stock|inventoryholding)cost|holding|lagerkosten"),
  backlogCost: whole("(?:late|lateness|backorder|backlog)(?:cost|penalty)"),
  initialStock: whole(
    `(?:current|start|starting|beginning|opening|initial)?(?:stock|inventory)(?:onhand)?|${QUANTITY}?onhand${QUANTITY}?|bestand|anfangsbestand`,
  ),
  batchSize: whole(`(?:lot|batch|order)multiple|batch${QUANTITY}`),
  capacity: whole(
    `(?:available|avail|weekly|monthly)?(?:hours|minutes|capacity)(?:available)?(?:per${SPAN})?|availabletime|timeavailable|kapazität`,
  ),
  unitTime: whole(`(?:cycle|run|processing|process|production)time(?:per${UNIT})?|${TIME}per${UNIT}`),
  rate: whole(`(?:line|run)?speed|throughput|(?:run|output|line)rate|${UNIT}per${TIME}`),
  minLot: whole(`moq|min(?:imum)?(?:run|batch|order|lot)(?:size|${QUANTITY})?`),
  from: whole(
    `(?:from|previous|prev|old|current|source|von)${PRODUCT}|${PRODUCT}from|previous|predecessor|von`,
  ),
  to: whole(`(?:to|next|new|following|target|nach)${PRODUCT}|${PRODUCT}to|next|successor|nach`),
  changeoverTime: whole(
    `(?:changeover|setup|cleaning|switch|transition|co)(?:time|duration)?|${TIME}|rüstzeit`,
  ),
  changeoverCost: whole("(?:cleaning|switch|transition|co)cost|rüstkosten"),
  leadTime: whole(
    "(?:(?:production|manufacturing|mfg|planned)?leadtime|lt|durchlaufzeit|vorlaufzeit|(?:curing|maturing|maturation|quarantine)time)(?:(?:working|work|business|calendar)?(?:day|d|week|wk|month|period)s?)?",
  ),
  maxStock: whole(
    `max(?:imum)?(?:stock|inventory|onhand|storage)(?:level|${QUANTITY})?|(?:stock|inventory|storage)(?:max(?:imum)?|limit)|höchstbestand|maximalbestand`,
  ),
  lostSaleCost: whole("lost(?:sales?|demand)(?:cost|penalty)|costoflostsale|lostmargin"),
  maxLot: whole(`max(?:imum)?(?:batch|lot)(?:size|${QUANTITY})?|maximalelosgröße`),
  validFrom: whole(
    `(?:valid|effective|available|from)(?:from|start)?${SPAN}|(?:effective|available)from|first${SPAN}|start${SPAN}|gültig(?:ab|von)`,
  ),
  validTo: whole(
    `(?:valid|effective|available)?(?:to|until|till|thru|through)${SPAN}?|last${SPAN}|end${SPAN}|gültigbis`,
  ),
  parent: whole(
    `(?:parent|assembly|header|finished|output|end|bom)(?:${PRODUCT}|goods?${ID}|${ID})|(?:fg|recipe|baugruppe|kopfmaterial)${ID}`,
  ),
  component: whole(
    `(?:component|comp|child|ingredient|input|raw|komponente|composant|componente)(?:${PRODUCT}|${ID})|(?:rohstoff|zutat)${ID}`,
  ),
  usage: whole(
    `(?:component|comp|bom|required|unit)?(?:${QUANTITY}|usage|amount|consumption)(?:required|needed|used)?(?:per(?:${UNIT}|parent|assembly|item|product)?)?|per${UNIT}|(?:komponenten|einsatz)?menge|quantité|cantidad`,
  ),
  baseQuantity: whole(`(?:parent|header|output|batch|recipe)${QUANTITY}|basismenge`),
  resource: whole(`(?:resource|ressource|crew|team|tool|pool|labou?r(?:pool)?)${ID}`),
  resourceCapacity: whole(
    `(?:available|avail|weekly|monthly)?(?:man|person|labou?r|crew)?(?:hours|minutes|capacity)(?:available)?(?:per${SPAN})?|availabletime|timeavailable|kapazität`,
  ),
  changeoverUse: whole(`${HEADS}?${DURING}(?:changeover|setup)s?${HEADS}?|rüsten`),
  productionUse: whole(`${HEADS}?${DURING}(?:production|run|running)${HEADS}?|produktion`),
  arrival: whole(
    `(?:arrival|receipt|expected|confirmed)(?:delivery|arrival|receipt)?${SPAN}|eta|arrival|arrives|expected|wareneingang`,
  ),
  openQuantity: whole(
    `(?:open|outstanding|remaining)${QUANTITY}|${QUANTITY}(?:open|outstanding|remaining)|offenemenge`,
  ),
  received: whole(`(?:receipt|po|purchase|scheduled|expected)${QUANTITY}|bestellmenge`),
};

/** A synonym names a table only where no sheet has the table's own name. */
export const TABLE_SYNONYMS = {
  Products: whole("(?:product|item|sku|article|material|part)s?(?:master|list|data)?|artikel|produkte"),
  Demand: whole(
    "(?:sales|demand)?forecasts?|demand(?:plan|list|data)|requirements|bedarf|(?:open|sales|customer|opensales)orders|order(?:list|book|lines)",
  ),
  Machines: whole(
    "(?:machine|line|resource|productionline|workcent(?:er|re))s?(?:master|list|data)?|equipment|maschinen|linien",
  ),
  Routes: whole(
    "(?:production|run|line|machine)?(?:rates|speeds)|(?:cycle|unit|processing|run)times|capabilities|arbeitspläne",
  ),
};

/** A sheet by one of these names is the table only if it has the table's columns too. */
export const WHOLE_PLANT_SYNONYMS = {
  "Bill of materials": whole(
    "(?:boms?|bills?ofmaterials?|components?|recipes?|ingredients|(?:product)?structures?)(?:list|lines|data)?|stücklisten?|rezepturen|nomenclatures?",
  ),
  Receipts: whole(
    "(?:scheduled|planned|expected|material|open)?receipts?|(?:open)?(?:purchaseorders?|pos|purchases)|inbound|incoming|arrivals|(?:supplier|material|inbound|incoming)deliveries|bestellungen|zugänge",
  ),
  "Max stock": whole("max(?:imum)?(?:stock|inventory)s?(?:levels?)?|(?:stock|storage)limits?"),
  Resources: whole("(?:shared)?resources?|crews?|labou?r|teams|tools|ressourcen"),
  "Resource uses": whole("(?:resource|crew|labou?r|tool)(?:uses?|usage|needs|requirements)|uses"),
  "Resource capacity": whole("(?:resource|crew|labou?r|tool)(?:capacity|capacities|hours|availability)"),
};

/** What follows this in a name may say which machine the table is for, and whether it holds times or costs. */
export const CHANGEOVER_NAME = /^\s*change[\s_-]?overs?/i;
export const CHANGEOVER_SYNONYM = /^\s*(?:set[\s_-]?ups?|transitions?|rüstzeiten|rüstmatrix)(?!\p{L})/iu;
