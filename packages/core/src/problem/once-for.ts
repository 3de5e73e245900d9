/**
 * Works `compute` out once for each object. Inside Lotsmith a problem never changes; whatever takes one from a caller,
 * who may edit it between calls, goes on with a shallow copy.
 */
export function onceFor<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}
