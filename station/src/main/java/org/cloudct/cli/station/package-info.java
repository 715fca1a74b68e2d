/** A whole ground station in one process, and the clients that feed and read it. */
@NullMarked
package org.cloudct.cli.station;

import org.jspecify.annotations.NullMarked;
