export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** `items.includes`, for asking many times. */
export function memberOf<T>(items: Iterable<T>): (item: T) => boolean {
  const members = new Set(items);
  return (item) => members.has(item);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function addTo<K>(tally: Map<K, number>, key: K, amount = 1): void {
  tally.set(key, (tally.get(key) ?? 0) + amount);
}

export function tallyOf<K>(keys: Iterable<K>): Map<K, number> {
  const tally = new Map<K, number>();
  for (const key of keys) addTo(tally, key);
  return tally;
}

/** The share of `items` that pass, from 0 to 1. */
export function shareOf<T>(items: readonly T[], passes: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(passes).length / items.length;
}

export function isSorted(items: readonly string[]): boolean {
  return items.every((item, index) => (items[index - 1] ?? "") <= item);
}

/** The index of the first item that passes, or the length. Every later item must pass too. */
export function firstIndex<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
