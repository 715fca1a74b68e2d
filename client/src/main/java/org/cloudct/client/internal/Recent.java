package org.cloudct.client.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A map that forgets its oldest entries beyond a limit.
 *
 * @param <V> the value
 */
public final class Recent<V> {
  private static final int LIMIT = 20_000;

  private final Map<String, V> entries = new LinkedHashMap<>();

  public Optional<V> get(String key) {
    return Optional.ofNullable(entries.get(key));
  }

  public void put(String key, V value) {
    entries.remove(key);
    entries.put(key, value);
    if (entries.size() > LIMIT) {
      entries.remove(entries.keySet().iterator().next());
    }
  }
}
