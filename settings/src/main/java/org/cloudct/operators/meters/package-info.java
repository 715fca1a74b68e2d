/** The processor's meters, and the server that offers them to Prometheus. */
@NullMarked
package org.cloudct.operators.meters;

import org.jspecify.annotations.NullMarked;
