/**
 * Orbits, attitudes and clocks as flight dynamics delivers them, turned into Earth-fixed poses. The
 * files that are read are promised, and these classes are not.
 */
@NullMarked
package org.cloudct.telemetry.internal;

import org.jspecify.annotations.NullMarked;
