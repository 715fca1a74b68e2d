/** What every part of the processor shares: errors, limits and safe file handling. */
@NullMarked
package org.cloudct.core;

import org.jspecify.annotations.NullMarked;
