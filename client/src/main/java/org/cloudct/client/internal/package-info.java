/** Parts of the client that the processor shares. They are not promised to stay. */
@NullMarked
package org.cloudct.client.internal;

import org.jspecify.annotations.NullMarked;
