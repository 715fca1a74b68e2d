/** Studies of what is made from a product. They are not promised to other programs. */
@NullMarked
package org.cloudct.cli.studies.internal;

import org.jspecify.annotations.NullMarked;
