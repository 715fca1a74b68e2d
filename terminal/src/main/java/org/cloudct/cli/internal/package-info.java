/** What the commands of a station and of a receiver share. It is not promised to other programs. */
@NullMarked
package org.cloudct.cli.internal;

import org.jspecify.annotations.NullMarked;
