/** How commands speak to the terminal, and where they find their data. */
@NullMarked
package org.cloudct.cli;

import org.jspecify.annotations.NullMarked;
