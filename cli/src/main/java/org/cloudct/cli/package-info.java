/** The command line: its entry point, and how it speaks to the terminal. */
@NullMarked
package org.cloudct.cli;

import org.jspecify.annotations.NullMarked;
