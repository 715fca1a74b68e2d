/** Labelled scenes made from simulated clouds and simulated orbits. */
@NullMarked
package org.cloudct.simulator.dataset;

import org.jspecify.annotations.NullMarked;
