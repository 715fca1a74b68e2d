/**
 * Droplet size from the cloudbow. {@link org.cloudct.models.cloudbow.internal.DropletRetrieval} is
 * the way in. None of it is promised to stay.
 */
@NullMarked
package org.cloudct.models.cloudbow.internal;

import org.jspecify.annotations.NullMarked;
