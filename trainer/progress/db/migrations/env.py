"""Run by Alembic, on the connection and inside the transaction that `migrate.py` opened."""

from alembic import context

from trainer.progress.db.schema import VERSION_TABLE

if __name__ == "env_py":  # the name Alembic loads it under; a plain import does nothing
    context.configure(
        connection=context.config.attributes["connection"],
        version_table=VERSION_TABLE,
        transactional_ddl=True,
    )
    context.run_migrations()
