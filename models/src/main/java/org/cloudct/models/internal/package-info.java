/**
 * How the cascade is driven, and the engines and devices under it. None of it is promised to stay.
 */
@NullMarked
package org.cloudct.models.internal;

import org.jspecify.annotations.NullMarked;
