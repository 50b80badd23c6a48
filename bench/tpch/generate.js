/** TPC-H's tables with the specification's sizes and distributions. The rows are not those of the TPC's dbgen. */
import { Random } from '../../test/support/random.js';
import { CsvWriter, writeCsv, zeroPadded } from '../data/csv.js';
import { proseCutter } from '../data/prose.js';
import * as domains from './domains.js';

const { DATES, TODAY } = domains;
const SUPPLIERS_PER_PART = 4;
const LONGEST_DELIVERY = 151;

export function generateTpch(folder, scale) {
  const random = new Random(1992);
  const count = (atScaleOne) => Math.max(SUPPLIERS_PER_PART, Math.round(atScaleOne * scale));
  const sizes = {
    suppliers: count(10_000),
    customers: count(150_000),
    parts: count(200_000),
    orders: count(1_500_000),
    clerks: Math.max(1000, count(1000)),
  };
  const prose = proseCutter(random, Math.min(300e6, Math.max(1e6, 300e6 * scale)));
  const source = { folder, random, sizes, prose };
  for (const write of [writePlaces, writeSuppliers, writeCustomers, writeParts, writeOrders]) write(source);
}

function money(cents) {
  const size = Math.abs(cents);
  return `${cents < 0 ? '-' : ''}${Math.floor(size / 100)}.${zeroPadded(size % 100, 2)}`;
}

function retailCents(part) {
  return 90_000 + (Math.floor(part / 10) % 20_001) + 100 * (part % 1000);
}

function supplierOf(part, choice, suppliers) {
  return ((part + choice * (Math.floor(suppliers / 4) + Math.floor((part - 1) / suppliers))) % suppliers) + 1;
}

function writePlaces({ folder, prose }) {
  const { REGIONS, NATIONS } = domains;
  writeCsv(folder, 'region', REGIONS.length, (key) => `${key},${REGIONS[key]},"${prose(31, 115)}"`);
  writeCsv(folder, 'nation', NATIONS.length, (key) => `${key},${NATIONS[key].join()},"${prose(31, 114)}"`);
}

/** The columns that suppliers and customers share: key, name, address, nation, phone and balance. */
function party(random, title, key) {
  const address = random.several(10, 40, () => random.pick(domains.ADDRESS_CHARACTERS)).join('');
  const nation = random.integer(0, domains.NATIONS.length - 1);
  const phone = [nation + 10, random.integer(100, 999), random.integer(100, 999), random.integer(1000, 9999)].join('-');
  const balance = money(random.integer(-99_999, 999_999));
  return `${key},${title}#${zeroPadded(key, 9)},"${address}",${nation},${phone},${balance}`;
}

function writeSuppliers({ folder, random, sizes, prose }) {
  // Five in 10,000 have complaints against them, and as many are recommended.
  const verdicts = { 357: 'Complaints', 1357: 'Recommends' };
  writeCsv(folder, 'supplier', sizes.suppliers, (row) => {
    const verdict = verdicts[row % 2000];
    const comment = verdict ? `${prose(4, 27)}Customer ${prose(1, 27)}${verdict}${prose(1, 27)}` : prose(25, 100);
    return `${party(random, 'Supplier', row + 1)},"${comment}"`;
  });
}

function writeCustomers({ folder, random, sizes, prose }) {
  writeCsv(folder, 'customer', sizes.customers, (row) => {
    return `${party(random, 'Customer', row + 1)},${random.pick(domains.SEGMENTS)},"${prose(29, 116)}"`;
  });
}

function writeParts({ folder, random, sizes, prose }) {
  writeCsv(folder, 'part', sizes.parts, (row) => {
    const colours = new Set();
    while (colours.size < 5) colours.add(random.pick(domains.COLOURS));
    const maker = random.integer(1, 5);
    return [
      row + 1,
      [...colours].join(' '),
      `Manufacturer#${maker}`,
      `Brand#${maker}${random.integer(1, 5)}`,
      random.pick(domains.PART_TYPES),
      random.integer(1, 50),
      random.pick(domains.CONTAINERS),
      money(retailCents(row + 1)),
      `"${prose(5, 22)}"`,
    ].join();
  });
  writeCsv(folder, 'partsupp', sizes.parts * SUPPLIERS_PER_PART, (row) => {
    const part = Math.floor(row / SUPPLIERS_PER_PART) + 1;
    const supplier = supplierOf(part, row % SUPPLIERS_PER_PART, sizes.suppliers);
    return `${part},${supplier},${random.integer(1, 9999)},${money(random.integer(100, 100_000))},"${prose(49, 198)}"`;
  });
}

function writeOrders(source) {
  const { folder, random, sizes, prose } = source;
  const lineitem = new CsvWriter(folder, 'lineitem');
  writeCsv(folder, 'orders', sizes.orders, (row) => {
    // Keys are sparse: 8 of each 32 are used.
    const key = Math.floor((row + 1) / 8) * 32 + ((row + 1) % 8);
    const day = random.integer(0, DATES.length - 1 - LONGEST_DELIVERY);
    const items = random.several(1, 7, (index) => makeItem(source, key, index + 1, day));
    for (const item of items) lineitem.write(item.line);
    const status = items.every((item) => item.status === items[0].status) ? items[0].status : 'P';
    const total = money(items.reduce((sum, item) => sum + item.charge, 0));
    const handling = `${random.pick(domains.PRIORITIES)},Clerk#${zeroPadded(random.integer(1, sizes.clerks), 9)},0`;
    return `${key},${orderingCustomer(source)},${status},${total},${DATES[day]},${handling},"${prose(19, 78)}"`;
  });
  lineitem.close();
}

/** Every third customer has no orders: a neighbour gets them. */
function orderingCustomer({ random, sizes }) {
  const key = random.integer(1, sizes.customers);
  if (key % 3 !== 0) return key;
  return key < sizes.customers ? key + 1 : key - 1;
}

function makeItem({ random, sizes, prose }, order, number, orderDay) {
  const part = random.integer(1, sizes.parts);
  const supplier = supplierOf(part, random.integer(0, SUPPLIERS_PER_PART - 1), sizes.suppliers);
  const quantity = random.integer(1, 50);
  const price = quantity * retailCents(part);
  const discount = random.integer(0, 10);
  const tax = random.integer(0, 8);
  const shipped = orderDay + random.integer(1, 121);
  const received = shipped + random.integer(1, 30);
  const flag = received > TODAY ? 'N' : random.pick('RA');
  const status = shipped > TODAY ? 'O' : 'F';
  const amounts = `${quantity},${money(price)},${money(discount)},${money(tax)}`;
  const dates = `${DATES[shipped]},${DATES[orderDay + random.integer(30, 90)]},${DATES[received]}`;
  const shipping = `${random.pick(domains.INSTRUCTIONS)},${random.pick(domains.SHIP_MODES)}`;
  return {
    status,
    charge: Math.floor((price * (100 - discount) * (100 + tax)) / 10_000),
    line: `${order},${part},${supplier},${number},${amounts},${flag},${status},${dates},${shipping},"${prose(10, 43)}"`,
  };
}
