/** Has `compute` run once for each owner and key. What it gave is dropped with the owner. */
export function memoised<Owner extends object, Key, Value>(
  compute: (owner: Owner, key: Key) => Value,
): (owner: Owner, key: Key) => Value {
  const owners = new WeakMap<Owner, Map<Key, Value>>();
  return (owner, key) => {
    let values = owners.get(owner);
    if (values === undefined) owners.set(owner, (values = new Map<Key, Value>()));
    const known = values.get(key);
    if (known !== undefined || values.has(key)) return known as Value;
    const value = compute(owner, key);
    values.set(key, value);
    return value;
  };
}
