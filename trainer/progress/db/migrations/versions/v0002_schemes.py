"""Teachers' handwriting schemes, and a class's choice of one."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "schemes",
        sa.Column("id", sa.Text, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("id", name="schemes_pk"),
    )
    op.add_column("classes", sa.Column("scheme", sa.Text, nullable=False, server_default=""))
