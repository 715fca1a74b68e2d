/** One class for each command. */
@NullMarked
package org.cloudct.cli.commands;

import org.jspecify.annotations.NullMarked;
